import { dispatch } from "./lib/cli/arguments.ts";
import type { Registry } from "./lib/cli/command.ts";
import { exitAfter } from "./lib/cli/lifecycle.ts";

const COMMANDS: Registry = {
  run: () => import("./lib/commands/run.ts"),
  plan: () => import("./lib/commands/plan.ts"),
  generate: () => import("./lib/commands/generate.ts"),
  product: () => import("./lib/commands/product.ts"),
  sweep: () => import("./lib/commands/sweep.ts"),
  stream: () => import("./lib/commands/stream.ts"),
  tally: () => import("./lib/commands/tally.ts"),
  status: () => import("./lib/commands/status.ts"),
  submit: () => import("./lib/commands/submit.ts"),
  verify: () => import("./lib/commands/verify.ts"),
  inspect: () => import("./lib/commands/inspect.ts"),
  solve: () => import("./lib/commands/solve.ts"),
  distance: () => import("./lib/commands/distance.ts"),
  antipodes: () => import("./lib/commands/antipodes.ts"),
  export: () => import("./lib/commands/export.ts"),
  spaces: () => import("./lib/commands/spaces.ts"),
};

await exitAfter(() => dispatch(COMMANDS, Deno.args));

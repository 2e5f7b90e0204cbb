#!/usr/bin/env node
// @ts-check
/** The command that npm installs: Node starts the Deno that came with it. */
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";
import process from "node:process";
import { denoArguments, preloading } from "./deno_arguments.js";

/** @type {NodeJS.Signals[]} */
const FORWARDED = ["SIGINT", "SIGTERM", "SIGHUP"];

const KILLED =
  "Cannot go on: the system killed cosetmill, most likely for lack of memory; " +
  "finished work is saved, so repeat the command with a lower --memory";

/** @type {(error: unknown) => never} */
const failToStart = (error) => {
  const [cause] = String(error instanceof Error ? error.message : error)
    .split("\n");
  console.error(
    `Cannot start cosetmill: part of its installation is missing (${cause}); ` +
      `install it again from a tarball or a git URL, without --omit=optional`,
  );
  process.exit(1);
};

/** @returns {import("node:child_process").ChildProcess} */
function startDeno() {
  // This finds the binary even where install scripts were not allowed to run.
  const deno = createRequire(import.meta.url)("deno/install_api.cjs")
    .runInstall();
  const flags = [preloading("./orphan_guard.ts")];
  return spawn(deno, denoArguments(process.argv.slice(2), flags), {
    stdio: "inherit",
    // Under somebody else's task, INIT_CWD is not where the user typed.
    env: { ...process.env, COSETMILL_TASK: "", DENO_NO_UPDATE_CHECK: "1" },
  });
}

try {
  const child = startDeno();
  for (const signal of FORWARDED) process.on(signal, () => child.kill(signal));
  child.on("error", failToStart);
  child.on("exit", (status, signal) => {
    if (signal === "SIGKILL") console.error(KILLED);
    process.exit(signal ? 128 + constants.signals[signal] : status);
  });
} catch (error) {
  failToStart(error);
}

import { builtInPuzzle } from "../../lib/puzzle/built_in.ts";
import { assertPublished, tableOf } from "../support/runs.ts";

const JOBS = [
  ["corners", "ftm", { classes: true }],
  ["corners", "qtm", { classes: true }],
  ["ur", "ftm", { classes: true }],
  ["edges", "ftm", { depth: 9, classes: true }],
  ["edges", "qtm", { depth: 11, classes: true }],
  ["cube", "ftm", { depth: 9, classes: true }],
  ["cube", "qtm", { depth: 11, classes: true }],
  ["cube", "ftm", { depth: 8, symmetry: false }],
  ["cube", "ftm", { depth: 8 }, { kernel: "portable" }],
  ["cube", "ftm", { depth: 9, store: 6 }, { memory: 300 * 2 ** 20 }],
];

for (const [name, metric, request, limits] of JOBS) {
  const table = `${name}-${metric}`;
  const how = JSON.stringify({ ...request, ...limits });
  Deno.test(`products give ${table} with ${how}`, async () => {
    const found = await tableOf(
      builtInPuzzle(name),
      metric,
      { engine: "product", ...request },
      { threads: 2, ...limits },
    );
    assertPublished(found, table, request.depth);
  });
}

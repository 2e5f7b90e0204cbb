import assert from "node:assert/strict";
import { breadthFirstCounts } from "../support/oracle.ts";
import { checkProperty, metrics, puzzles } from "../support/arbitraries.ts";
import { column, tableOf } from "../support/runs.ts";

Deno.test("the layers of a random puzzle are those of breadth-first search", () =>
  checkProperty(
    { puzzle: puzzles, metric: metrics },
    async ({ puzzle, metric }) => {
      const table = await tableOf(puzzle, metric, {
        engine: "layers",
        classes: true,
      });
      assert.deepEqual(column(table), breadthFirstCounts(puzzle, metric));
      assert.ok(table.complete);
    },
    80,
  ));

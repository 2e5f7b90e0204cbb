import assert from "node:assert/strict";
import { cube } from "../../lib/puzzle/cube.ts";
import { planIn, scratch } from "../support/runs.ts";

Deno.test("layers stored past --depth must fit the disk too", async () => {
  using folder = scratch();
  await assert.rejects(
    planIn(folder.path, cube(), "ftm", {
      engine: "layers",
      depth: 3,
      store: 14,
    }),
    /this needs .* of disk.*; with no --store, --depth 3 needs/,
  );
});

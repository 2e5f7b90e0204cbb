import assert from "node:assert/strict";
import { builtInPuzzle } from "../../lib/model/built_in.ts";
import { cube } from "../../lib/model/puzzle/cube.ts";
import { cli, planIn, scratch } from "../support/runs.ts";
import { cubeWith } from "../support/spaces.ts";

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

Deno.test("the states that meet a goal must fit the memory", async () => {
  using folder = scratch();
  const puzzle = cubeWith({ goal: ["DF,DB"], track: ["UF,UR,UB,UL,FR,FL"] });
  const request = { engine: "layers", depth: 0 };
  const plan = (memory) =>
    planIn(folder.path, puzzle, "ftm", request, { memory });
  await assert.rejects(plan(200 * 2 ** 20), /this needs .* of memory/);
  await plan(2 ** 30);
});

Deno.test("--write is refused by an engine that would save nothing", async () => {
  using folder = scratch();
  const request = { engine: "product", depth: 4 };
  await planIn(folder.path, cube(), "ftm", request);
  await assert.rejects(
    planIn(folder.path, cube(), "ftm", { ...request, write: true }),
    /--write needs --engine stream/,
  );
});

Deno.test("a refusal gives what the best engine would need", async () => {
  using folder = scratch();
  const request = { disk: 2 ** 36 };
  await assert.rejects(
    planIn(folder.path, builtInPuzzle("burnt-pancake-12"), "ftm", request),
    /this needs \d+ GB of disk, and 64 GB is available \(by the sweep engine, in about \d+ (min|h) of CPU/,
  );
});

Deno.test("a refusal that rests on a bound says that it may need so much", async () => {
  using folder = scratch();
  const puzzle = builtInPuzzle("burnt-pancake-8");
  const illegal = [{ orbit: 0, slot: 0, label: 1 }];
  const request = { engine: "sweep", disk: 2 ** 16 };
  await assert.rejects(
    planIn(folder.path, { ...puzzle, illegal }, "ftm", request),
    /this may need/,
  );
});

Deno.test("with enough disk, <U,R,F> is planned as a sweep that discards", async () => {
  using folder = scratch();
  const puzzle = cubeWith({ moves: "U,R,F" });
  const options = { memory: 2 ** 33 };
  const { plan } = await planIn(folder.path, puzzle, "qtm", {
    disk: 8 * 2 ** 40,
  }, options);
  assert.deepEqual([plan.engine, plan.discards], ["sweep", true]);
});

Deno.test("S is planned in memory only if it fits beside what generate leaves", async () => {
  const job = "plan cube --depth 9 --store 6 --letters 8 --threads 1".split(
    " ",
  );
  const planned = async (memory) =>
    (await cli([...job, "--memory", memory])).stdout;
  assert.match(await planned("300M"), /P\[6\] streamed from disk/);
  assert.match(await planned("400M"), /P\[6\] in memory/);
});

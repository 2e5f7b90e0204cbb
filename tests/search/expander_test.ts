import assert from "node:assert/strict";
import { range } from "../../lib/base/arrays.ts";
import { toEnd } from "../../lib/base/steps.ts";
import { builtInPuzzle } from "../../lib/model/built_in.ts";
import { seededRandom } from "../../lib/model/group/random.ts";
import { restrict } from "../../lib/model/restriction/restrict.ts";
import { emptyBlock, NO_MOVE } from "../../lib/model/space/packed.ts";
import { defineProblem, storedCodec } from "../../lib/model/space/problem.ts";
import { sortingNetwork } from "../../lib/search/layers/columns/sorting_network.ts";
import {
  createExpander,
  PlainExpander,
} from "../../lib/search/layers/expander.ts";
import { checkProperty, metrics } from "../support/arbitraries.ts";
import { bandagedPuzzles } from "../support/bandages.ts";
import * as fc from "../support/fast_check.ts";

/** The states of a random walk. */
function walk(space, codec, count) {
  const random = seededRandom();
  const block = emptyBlock(count, codec.limbs);
  const word = codec.words.solved.slice();
  for (const index of range(count)) {
    codec.pack(word, block.packed, index * codec.limbs);
    const move = space.moves[random(space.moves.length)];
    if (move) codec.words.apply(word, move.permutation, word);
  }
  block.lastMoves.fill(NO_MOVE);
  return block;
}

function recordsOf(expander, block, moves, stride) {
  const records = new Uint32Array(
    block.lastMoves.length * moves.length * stride,
  );
  const made = { records, count: 0 };
  toEnd(expander.expand(block, moves, made));
  return range(made.count)
    .map((at) => records.subarray(at * stride, (at + 1) * stride).join())
    .sort();
}

function assertKernelsAgree(problem, count, mostMoves = Infinity) {
  const { space } = problem;
  const codec = storedCodec(problem);
  const moves = range(Math.min(space.moves.length, mostMoves));
  const given = [walk(space, codec, count), moves, codec.limbs + 1];
  for (const stored of ["words", "representatives"]) {
    const expected = recordsOf(
      new PlainExpander(space, codec, stored),
      ...given,
    );
    for (const kernel of ["simd", "portable"]) {
      const expander = createExpander(space, codec, stored, kernel);
      assert.deepEqual(recordsOf(expander, ...given), expected, kernel);
    }
  }
}

Deno.test("both column kernels form what the arithmetic of words does", () =>
  checkProperty(
    { puzzle: bandagedPuzzles, metric: metrics, count: fc.nat(40) },
    ({ puzzle, metric, count }) =>
      assertKernelsAgree(defineProblem(puzzle, metric), count),
    60,
  ));

Deno.test("they do on wide orbits, look-alikes and several batches", () => {
  const sizes = {
    "cube": 1100,
    "4x4x4": 20,
    "megaminx": 20,
    "burnt-pancake-128": 5,
    "lrx-300": 120,
  };
  for (const [name, count] of Object.entries(sizes)) {
    const puzzle = { ...builtInPuzzle(name), anyRotation: false };
    assertKernelsAgree(defineProblem(puzzle, "qtm"), count, 3);
  }
});

Deno.test("they do with many symmetries, and look-alikes that twist", () => {
  const tetrads = ["UFR,UBL,DFL,DBR", "URB,ULF,DRF,DLB"];
  for (
    const [name, mask] of [
      ["megaminx", {}],
      ["cube", { alike: tetrads }],
      ["5x5x5", {}],
      ["5x5x5", { place: ["corners,wings,centres"], alike: tetrads }],
    ]
  ) {
    const problem = defineProblem(restrict(builtInPuzzle(name), mask), "qtm");
    assert.ok(problem.space.symmetries.length >= 48);
    assertKernelsAgree(problem, 20, 4);
  }
});

Deno.test("a sorting network sorts every list of zeros and ones", () => {
  for (const count of range(12)) {
    const pairs = sortingNetwork(count);
    for (const bits of range(2 ** count)) {
      const items = range(count).map((place) => bits >> place & 1);
      const expected = items.toSorted();
      for (let at = 0; at < pairs.length; at += 2) {
        const [low, high] = pairs.slice(at, at + 2);
        if (items[low] > items[high]) [items[low], items[high]] = [0, 1];
      }
      assert.deepEqual(items, expected);
    }
  }
});

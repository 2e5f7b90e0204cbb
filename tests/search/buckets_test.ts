import assert from "node:assert/strict";
import { range } from "../../lib/base/arrays.ts";
import { dealRecords } from "../../lib/search/layers/stored/buckets.ts";
import { checkProperty } from "../support/arbitraries.ts";
import * as fc from "../support/fast_check.ts";

/** Few values, so that words share limbs, and differ past a double's 53 bits. */
const limb = fc.constantFrom(0, 1, 2, 2 ** 31, 2 ** 32 - 2, 2 ** 32 - 1);
const words = fc.array(fc.tuple(limb, limb, limb), { maxLength: 60 });

function compare(a, b) {
  return a.map((value, at) => value - b[at]).find(Boolean) ?? 0;
}

Deno.test("a record is dealt after just the splitters that are no greater", () =>
  checkProperty(
    { dealt: words, cuts: words, limbs: fc.constantFrom(1, 2, 3) },
    ({ dealt, cuts, limbs }) => {
      const splitters = cuts.map((word) => word.slice(0, limbs)).sort(compare);
      const records = dealt.map((word, tag) => [...word.slice(0, limbs), tag]);
      const [first, stride] = [5, limbs + 1];
      const arena = new Uint32Array((first + records.length) * stride);
      const starts = dealRecords(
        Uint32Array.from(records.flat()),
        Uint32Array.from(splitters.flat()),
        limbs,
        arena,
        first,
      );
      const bucketOf = (record) =>
        splitters.filter((word) => compare(word, record) <= 0).length;
      for (const bucket of range(splitters.length + 1)) {
        assert.deepEqual(
          [...arena.subarray(
            starts[bucket] * stride,
            starts[bucket + 1] * stride,
          )],
          records.filter((record) => bucketOf(record) === bucket).flat(),
        );
      }
    },
    300,
  ));

/**
 * The remainder: the words of the counted cosets that products did not reach.
 * Each batch saves its own, and the backward step saves their depths.
 */
import { join } from "node:path";
import { range, sum } from "../arrays.ts";
import { storedCodec } from "../space/problem.ts";
import type { Word } from "../space/words.ts";
import { bytesOf, exists } from "../store/files.ts";
import { readHeader, SealedFile, writeSealed } from "../store/sealed_file.ts";
import type { ProductRun } from "./work.ts";

interface RemainderFields {
  count: number;
  limbs: number;
}

function wordsName(run: ProductRun, batch: number): string {
  return `remainder/${run.plan.hash}/${String(batch).padStart(5, "0")}.words`;
}

function depthsName(run: ProductRun): string {
  return `remainder/${run.plan.hash}/depths`;
}

/** A file that is there but is not sound is an error. */
function isSaved(run: ProductRun, name: string): boolean {
  return exists(join(run.path, name)) && Boolean(readHeader(run, name));
}

export function hasRemainder(run: ProductRun, batch: number): boolean {
  return isSaved(run, wordsName(run, batch));
}

export function hasRemainderDepths(run: ProductRun): boolean {
  return isSaved(run, depthsName(run));
}

/** @param parts The stored words of each coset, all ascending. */
export function writeRemainder(
  run: ProductRun,
  batch: number,
  limbs: number,
  parts: readonly Uint32Array[],
): void {
  const count = sum(parts.map(({ length }) => length)) / limbs;
  const fields = { plan: run.plan.hash, batch, count, limbs };
  writeSealed(run, wordsName(run, batch), fields, parts);
}

/** By batch, the limbs in its file. */
export function remainderSizes(run: ProductRun): number[] {
  return range(run.plan.batches).map((batch) => {
    const header = readHeader<RemainderFields>(run, wordsName(run, batch));
    return header.count * header.limbs;
  });
}

export function readRemainder(
  run: ProductRun,
  batch: number,
  into: Uint32Array,
): Uint32Array {
  using file = new SealedFile(run, wordsName(run, batch));
  file.body(bytesOf(into));
  return into;
}

/** By word, in the order of the batches: how far beyond `work.depth` it lies. */
export function writeRemainderDepths(
  run: ProductRun,
  excess: Uint16Array,
): void {
  writeSealed(run, depthsName(run), { plan: run.plan.hash }, [excess]);
}

/** The words at a depth beyond `work.depth`, in the counted cosets only. */
export function* remainderWordsAt(
  run: ProductRun,
  depth: number,
): Generator<Word> {
  const codec = storedCodec(run.problem);
  using file = new SealedFile(run, depthsName(run));
  const excess = new Uint16Array(file.body().buffer);
  const wanted = depth - run.plan.work.depth;
  let first = 0;
  for (const [batch, size] of remainderSizes(run).entries()) {
    const own = excess.subarray(first, first += size / codec.limbs);
    if (!own.includes(wanted)) continue;
    const packed = readRemainder(run, batch, new Uint32Array(size));
    for (let word = 0; word < own.length; word++) {
      if (own[word] === wanted) yield codec.unpack(packed, word * codec.limbs);
    }
  }
}

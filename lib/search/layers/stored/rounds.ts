/** Cuts the work on a layer into rounds that fit the arena, and those into tasks. */
import { range, sum } from "../../../base/arrays.ts";
import {
  emptyBlock,
  releaseBlock,
  type WordBlock,
} from "../../../model/space/packed.ts";
import { sourcesOf } from "../next_layer.ts";
import { RecordSorter } from "../record_sorter.ts";
import type { LayerTools } from "./hand.ts";
import {
  type Formed,
  type FormTask,
  type Portion,
  recordsOf,
  type SortTask,
} from "./tasks.ts";

/** The records of one portion take so many limbs at most. */
const PORTION_LIMBS = 2 ** 21;
/** Those of a bucket take about so many, and so stay in cache. */
const BUCKET_LIMBS = 2 ** 17;
const LEAST_BUCKET_RECORDS = 2 ** 7;
/** Enough that buckets seldom differ in size by more than half. */
const SAMPLES_PER_BUCKET = 24;
/** Keeps the sample a small part of the work, where words are long. */
const LEAST_SPACING = 16;

/** @param capacity The arena's, in records: at least one for each move. */
export function* roundsOf(
  { layers, reader }: LayerTools,
  layer: number,
  capacity: number,
): Generator<Portion[]> {
  const portionRecords = PORTION_LIMBS / (layers.codec.limbs + 1);
  let round: Portion[] = [];
  let firstRecord = 0;
  for (const { depth, moves } of sourcesOf(layers.run.problem.space, layer)) {
    for (const [chunk, { count }] of reader.chunks(depth).entries()) {
      for (let from = 0; from < count;) {
        if (firstRecord + moves.length > capacity) {
          yield round;
          [round, firstRecord] = [[], 0];
        }
        const room = Math.min(portionRecords, capacity - firstRecord);
        const words = Math.max(1, Math.floor(room / moves.length));
        const to = Math.min(count, from + words);
        round.push({ depth, moves, chunk, from, to, firstRecord });
        firstRecord += recordsOf(round.at(-1)!);
        from = to;
      }
    }
  }
  yield round;
}

/** Some words of a round, and some of the moves that it makes on them. */
interface Sample {
  block: WordBlock;
  moves: number[];
}

/**
 * One in `spacing` of the pairs of a word and a move, in portions that share their
 * moves: those where the two have the same index modulo `spacing`.
 */
function* samplesOf(
  { layers: { codec: { limbs } }, reader }: LayerTools,
  portions: readonly Portion[],
  spacing: number,
): Generator<number, Sample[]> {
  const { moves } = portions[0];
  const words = sum(portions.map(({ from, to }) => to - from));
  const residues = range(Math.min(spacing, moves.length, words));
  const samples = residues.map((residue) => ({
    block: emptyBlock(Math.ceil((words - residue) / spacing), limbs),
    moves: moves.filter((_, index) => index % spacing === residue),
  }));
  let index = 0;
  for (const { depth, chunk, from, to } of portions) {
    const { packed, lastMoves } = reader.read(depth, chunk);
    for (let word = from; word < to; word++, index++) {
      if (index % spacing >= samples.length) continue;
      const { block } = samples[index % spacing];
      const place = Math.floor(index / spacing);
      for (let limb = 0; limb < limbs; limb++) {
        block.packed[place * limbs + limb] = packed[word * limbs + limb];
      }
      block.lastMoves[place] = lastMoves[word];
    }
    yield 0;
  }
  return samples;
}

/** One in `spacing` of a round's candidates. */
function* sampledCandidates(
  tools: LayerTools,
  round: readonly Portion[],
  spacing: number,
): Generator<number, RecordSorter> {
  const samples: Sample[] = [];
  for (const portions of Map.groupBy(round, ({ depth }) => depth).values()) {
    samples.push(...yield* samplesOf(tools, portions, spacing));
  }
  const sorter = new RecordSorter(
    tools.layers.codec.limbs,
    sum(
      samples.map(({ block, moves }) => block.lastMoves.length * moves.length),
    ),
  );
  for (const { block, moves } of samples) {
    yield* tools.expander.expand(block, moves, sorter).map(() => 0);
    releaseBlock(block);
  }
  return sorter;
}

/** The buckets are cut by a sample, since words crowd around the solved one. */
export function* formTasks(
  tools: LayerTools,
  round: readonly Portion[],
): Generator<number, FormTask[]> {
  const { limbs } = tools.layers.codec;
  const perBucket = Math.max(LEAST_BUCKET_RECORDS, BUCKET_LIMBS / (limbs + 1));
  const chosen: Uint32Array[] = [];
  if (sum(round.map(recordsOf)) > 2 * perBucket) {
    const spacing = Math.max(
      LEAST_SPACING,
      Math.ceil(perBucket / SAMPLES_PER_BUCKET),
    );
    const stride = Math.round(perBucket / spacing);
    const sample = yield* sampledCandidates(tools, round, spacing);
    let next = stride;
    for (const block of sample.drain()) {
      const { packed, lastMoves } = block;
      for (; next < lastMoves.length; next += stride) {
        chosen.push(packed.slice(next * limbs, (next + 1) * limbs));
      }
      next -= lastMoves.length;
      releaseBlock(block);
      yield 0;
    }
    sample.release();
  }
  const splitters = new Uint32Array(chosen.length * limbs);
  chosen.forEach((word, index) => splitters.set(word, index * limbs));
  return round.map((portion) => ({ kind: "form", portion, splitters }));
}

/** One for each bucket, in order. */
export function* sortTasks(
  layer: number,
  formed: readonly Formed[],
): Generator<SortTask> {
  for (const bucket of range((formed.at(0)?.length ?? 1) - 1)) {
    const segments = formed
      .filter((starts) => starts[bucket] < starts[bucket + 1])
      .flatMap((starts) => [starts[bucket], starts[bucket + 1]]);
    yield {
      kind: "sort",
      layer,
      number: bucket,
      segments: Int32Array.from(segments),
    };
  }
}

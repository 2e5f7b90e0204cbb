/** Does the tasks that make layers, on one thread. */
import type { KernelKind } from "../../../base/stage.ts";
import type { Hand } from "../../../base/workers/crew.ts";
import {
  fuseBlocks,
  NO_MOVE,
  release,
  releaseBlock,
  sliceBlock,
  type WordBlock,
} from "../../../model/space/packed.ts";
import { saveChunk } from "../../../store/chunk_writer.ts";
import type { LayerStore } from "../../../store/layers.ts";
import { createExpander, type Expander } from "../expander.ts";
import { IndexSorter } from "../index_sorter.ts";
import { depthsToSubtract, subtract } from "../next_layer.ts";
import { sortedWords } from "../record_sorter.ts";
import { dealRecords } from "./buckets.ts";
import { LayerReader } from "./reader.ts";
import {
  type Arena,
  type Formed,
  type FormTask,
  handedOver,
  type LayerResult,
  type LayerTask,
  recordsOf,
  type Saved,
  type SaveTask,
  type Sorted,
  type SortTask,
} from "./tasks.ts";

/** What a thread keeps, whichever arena it works in. */
export class LayerTools {
  readonly reader: LayerReader;
  #expander?: Expander;

  constructor(readonly layers: LayerStore, readonly kernel: KernelKind) {
    this.reader = new LayerReader(layers);
  }

  get expander(): Expander {
    const { run, codec, stored } = this.layers;
    const { space } = run.problem;
    return this.#expander ??= createExpander(space, codec, stored, this.kernel);
  }
}

export class LayerHand implements Hand<LayerTask, LayerResult> {
  readonly #limbs: number;
  #sorter?: IndexSorter;
  /** A portion's records, until they are dealt into the arena. */
  #undealt = new Uint32Array(0);

  constructor(
    private readonly arena: Arena,
    private readonly tools: LayerTools,
  ) {
    this.#limbs = tools.layers.codec.limbs;
  }

  /** Yields the candidates that it has formed, or sorted. */
  *work(task: LayerTask): Generator<number, LayerResult> {
    switch (task.kind) {
      case "form":
        return yield* this.#form(task);
      case "sort":
        return yield* this.#sort(task);
      case "merge": {
        const sorted = sortedWords(task.block, this.#limbs);
        const block = yield* this.#joined(sorted);
        releaseBlock(task.block);
        return { number: task.number, ...handedOver(block) };
      }
      case "save":
        return this.#save(task);
    }
  }

  [Symbol.dispose](): void {
    this.#sorter?.release();
    release(this.#undealt);
  }

  *#form({ portion, splitters }: FormTask): Generator<number, Formed> {
    const { depth, chunk, from, to, moves, firstRecord } = portion;
    const { reader, expander } = this.tools;
    const limbs = this.#limbs;
    const words = sliceBlock(reader.read(depth, chunk), limbs, from, to);
    const room = recordsOf(portion) * (limbs + 1);
    if (this.#undealt.length < room) {
      release(this.#undealt);
      this.#undealt = new Uint32Array(room);
    }
    const own = { records: this.#undealt, count: 0 };
    yield* expander.expand(words, moves, own);
    const formed = own.records.subarray(0, own.count * (limbs + 1));
    return dealRecords(formed, splitters, limbs, this.arena, firstRecord);
  }

  *#sort({ layer, number, segments }: SortTask): Generator<number, Sorted> {
    let count = 0;
    for (let at = 0; at < segments.length; at += 2) {
      count += segments[at + 1] - segments[at];
    }
    if (!this.#sorter || this.#sorter.capacity < count) {
      this.#sorter?.release();
      this.#sorter = new IndexSorter(this.arena, this.#limbs, count);
    }
    const { order } = this.#sorter;
    for (let at = 0, filled = 0; at < segments.length; at += 2) {
      const end = segments[at + 1];
      for (let index = segments[at]; index < end; index++) {
        order[filled++] = index;
      }
    }
    const { reader, layers: { run } } = this.tools;
    const earlier = depthsToSubtract(run.problem.space, layer);
    reader.forgetBelow(earlier[0]);
    const sorted = yield* this.#joined(this.#sorter.sorted(count));
    const known = earlier.values().flatMap((depth) =>
      reader.around(depth, sorted.packed)
    );
    const block = subtract(sorted, known, this.#limbs);
    yield count;
    return { number, ...handedOver(block) };
  }

  *#joined(sorted: Iterable<WordBlock>): Generator<number, WordBlock> {
    const blocks: WordBlock[] = [];
    for (const block of sorted) {
      if (block.lastMoves.length > 0) blocks.push(block);
      yield 0;
    }
    return fuseBlocks(blocks, this.#limbs);
  }

  #save({ layer, number, block }: SaveTask): Saved {
    const { layers } = this.tools;
    const tags = block.lastMoves;
    let positions = tags.length;
    if (layers.stored === "representatives") {
      const { length } = layers.run.problem.space.symmetries;
      positions = tags.reduce((total, fixing) => total + length / fixing, 0);
      tags.fill(NO_MOVE);
    }
    const entry = saveChunk(layers, layer, number, block);
    releaseBlock(block);
    return { number, entry, positions };
  }
}

/**
 * What threads do to make a stored layer. They *form* candidates into an arena
 * that all share, and group them by *bucket*: a stretch of the lexicographic order.
 * Then they *sort* a bucket each, and *save* a chunk each. If the arena cannot
 * hold every candidate, this takes several rounds, whose results they *merge*.
 */
import type { KernelKind } from "../../../base/stage.ts";
import type { HandingOver } from "../../../base/workers/messages.ts";
import type { WordBlock } from "../../../model/space/packed.ts";
import type { ChunkEntry, LayerStore } from "../../../store/layers.ts";
import type { Source } from "../next_layer.ts";

/** See `Records`. Each portion's stand together, a bucket after another. */
export type Arena = Uint32Array;

export interface LayerSetup {
  run: LayerStore["run"];
  stored: LayerStore["stored"];
  kernel: KernelKind;
  arena: Arena;
}

/** Some words of a chunk, and the place in the arena for their neighbours. */
export interface Portion extends Source {
  chunk: number;
  from: number;
  to: number;
  firstRecord: number;
}

/** The most that a portion can form. */
export function recordsOf({ from, to, moves }: Portion): number {
  return (to - from) * moves.length;
}

export interface FormTask {
  kind: "form";
  portion: Portion;
  /** The least word of each bucket but the first, packed. */
  splitters: Uint32Array;
}

export interface SortTask {
  kind: "sort";
  layer: number;
  number: number;
  /** Starts and ends in the arena, in records. */
  segments: Int32Array;
}

export interface MergeTask {
  kind: "merge";
  number: number;
  block: WordBlock;
}

export interface SaveTask {
  kind: "save";
  layer: number;
  number: number;
  block: WordBlock;
}

/** Where each bucket of a portion starts in the arena, and where the last ends. */
export type Formed = Int32Array;

/** Ascending words that no earlier layer has. `lastMoves` holds their tags. */
export interface Sorted {
  number: number;
  block: WordBlock;
}

export interface Saved {
  number: number;
  entry: ChunkEntry;
  positions: number;
}

interface Results {
  form: Formed;
  sort: Sorted;
  merge: Sorted;
  save: Saved;
}

export type LayerTask = FormTask | SortTask | MergeTask | SaveTask;
export type ResultOf<Task extends LayerTask> = Results[Task["kind"]];
export type LayerResult = ResultOf<LayerTask>;

/** A block for a task or a result. Its sender may not use it again. */
export function handedOver(
  block: WordBlock,
): { block: WordBlock } & HandingOver {
  const buffers = new Set([block.packed.buffer, block.lastMoves.buffer]);
  const own = [...buffers].filter((buffer) => buffer instanceof ArrayBuffer);
  return { block, handedOver: own };
}

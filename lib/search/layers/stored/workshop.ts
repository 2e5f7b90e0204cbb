/** The threads and the arena with which layers are made. */
import type { KernelKind } from "../../../base/stage.ts";
import { Crew } from "../../../base/workers/crew.ts";
import { release } from "../../../model/space/packed.ts";
import type { LayerStore } from "../../../store/layers.ts";
import { LayerHand, LayerTools } from "./hand.ts";
import type { Arena, LayerResult, LayerSetup, LayerTask } from "./tasks.ts";

/** What a layer may use. */
export interface LayerBudget {
  threads: number;
  /** The records that it wants in the arena, and the most that would fit. */
  records: number;
  mostRecords: number;
}

export interface Bench {
  crew: Crew<LayerSetup, LayerTask, LayerResult>;
  threads: number;
  arena: Arena;
}

export function arenaBytesPerRecord(limbs: number): number {
  return 4 * (limbs + 1);
}

/**
 * Workers are slow to start and to warm up, and shared memory cannot be given
 * back at will. So once a layer has needed them, they serve every later one.
 */
export class Workshop implements Disposable {
  readonly tools: LayerTools;
  #bench?: Bench;

  constructor(
    layers: LayerStore,
    kernel: KernelKind,
    private readonly signal: AbortSignal,
  ) {
    this.tools = new LayerTools(layers, kernel);
  }

  /** Valid until the next call. The arena may hold fewer records than wanted. */
  benchFor({ threads, records, mostRecords }: LayerBudget): Bench {
    const { layers: { run, stored, codec: { limbs } }, kernel } = this.tools;
    const last = this.#bench;
    const isShared = last !== undefined && last.threads > 1;
    if (isShared && threads <= last.threads) return last;
    this.#dismiss();
    const perRecord = arenaBytesPerRecord(limbs);
    // Pages take room only once they are touched.
    const arena = isShared ? last.arena : new Uint32Array(
      threads > 1
        ? new SharedArrayBuffer(mostRecords * perRecord)
        : new ArrayBuffer(records * perRecord),
    );
    const crew = new Crew<LayerSetup, LayerTask, LayerResult>({
      setup: { run, stored, kernel, arena },
      prepare: () => new LayerHand(arena, this.tools),
      threads,
      worker: new URL("./worker.ts", import.meta.url),
    }, this.signal);
    return this.#bench = { crew, threads, arena };
  }

  [Symbol.dispose](): void {
    this.#dismiss();
    this.tools.reader.forgetBelow(Infinity);
  }

  #dismiss(): void {
    this.#bench?.crew[Symbol.dispose]();
    if (this.#bench) release(this.#bench.arena);
    this.#bench = undefined;
  }
}

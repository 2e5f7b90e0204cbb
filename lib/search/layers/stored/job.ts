/** The making of one stored layer, as links for a pipeline. */
import { join } from "node:path";
import { sum } from "../../../base/arrays.ts";
import type { Meter } from "../../../base/stage.ts";
import { abortable, untilDone } from "../../../base/steps.ts";
import {
  releaseBlock,
  type WordBlock,
  wordBytes,
} from "../../../model/space/packed.ts";
import { ChunkCutter } from "../../../store/chunk_writer.ts";
import type { DiskRoom } from "../../../store/disk_room.ts";
import { asStored } from "../expander.ts";
import { sortExternally } from "../external_sorter.ts";
import { goalWords } from "../goal_words.ts";
import { depthsToSubtract } from "../next_layer.ts";
import { SpilledRuns } from "../spilled_runs.ts";
import type { LayerTools } from "./hand.ts";
import { formTasks, roundsOf, sortTasks } from "./rounds.ts";
import {
  handedOver,
  type LayerTask,
  type MergeTask,
  type Portion,
  type ResultOf,
  type Saved,
  type SaveTask,
  type SortTask,
} from "./tasks.ts";
import {
  arenaBytesPerRecord,
  type Bench,
  type LayerBudget,
  type Workshop,
} from "./workshop.ts";

/** Results wait for those before them, so a slow thread must not fall far behind. */
const TASKS_AHEAD_PER_THREAD = 24;

export class LayerJob {
  readonly #tools: LayerTools;
  readonly #bench: Bench;
  readonly #spillPath: string;
  readonly #limbs: number;

  constructor(
    workshop: Workshop,
    private readonly layer: number,
    private readonly budget: LayerBudget,
    private readonly disk: DiskRoom,
    private readonly meter: Meter,
    private readonly signal: AbortSignal,
  ) {
    const { layers, reader } = this.#tools = workshop.tools;
    const { run, codec } = layers;
    reader.forgetBelow(depthsToSubtract(run.problem.space, layer)[0] ?? 0);
    this.#bench = workshop.benchFor(budget);
    this.#limbs = codec.limbs;
    this.#spillPath = join(run.path, layers.folderOf(layer), "index.msgpack");
  }

  /** The layer's words, ascending, each with its tag. */
  async *words(): AsyncGenerator<WordBlock> {
    if (this.layer === 0) return yield* abortable(this.#goals(), this.signal);
    const room = this.#bench.arena.length / (this.#limbs + 1);
    const capacity = Math.min(this.budget.records, room);
    const rounds = [...roundsOf(this.#tools, this.layer, capacity)];
    if (rounds.length === 1) return yield* this.#wordsOf(rounds[0]);

    using runs = new SpilledRuns(this.#limbs, this.#spillPath);
    for (const round of rounds) {
      runs.startRun();
      for await (const block of this.#wordsOf(round)) {
        this.disk.take(block.lastMoves.length * wordBytes(this.#limbs));
        runs.append(block);
        releaseBlock(block);
      }
    }
    const merges = runs.stretches()
      .map((block, number): MergeTask => ({
        kind: "merge",
        number,
        ...handedOver(block),
      }));
    yield* this.#inOrder(merges);
    this.disk.giveBack(runs.bytes);
  }

  /** Cuts ascending blocks into chunks. */
  intoChunks(): TransformStream<WordBlock, SaveTask> {
    const cutter = new ChunkCutter(this.#tools.layers);
    let number = 0;
    const handOn = (
      chunks: Iterable<WordBlock>,
      tasks: TransformStreamDefaultController<SaveTask>,
    ): void => {
      for (const block of chunks) {
        this.disk.takeChunk(block.lastMoves.length * wordBytes(this.#limbs));
        tasks.enqueue({
          kind: "save",
          layer: this.layer,
          number: number++,
          ...handedOver(block),
        });
      }
    };
    return new TransformStream({
      transform: (block, tasks) => handOn(cutter.add(block), tasks),
      flush: (tasks) => handOn(cutter.finish(), tasks),
    });
  }

  onThreads<Task extends LayerTask>(): ReadableWritablePair<
    ResultOf<Task>,
    Task
  > {
    const pair = this.#bench.crew.onThreads(this.meter);
    return pair as ReadableWritablePair<ResultOf<Task>, Task>;
  }

  /** Ends the layer with its index, once every chunk is saved. */
  intoIndex(): WritableStream<Saved> {
    const { layer } = this;
    const { layers } = this.#tools;
    const saved: Saved[] = [];
    return new WritableStream({
      write: (chunk) => {
        saved[chunk.number] = chunk;
      },
      close(): void {
        const chunks = saved.map(({ entry }) => entry);
        const count = sum(chunks.map((chunk) => chunk.count));
        const positions = sum(saved.map((chunk) => chunk.positions));
        layers.writeIndex({ layer, count, positions, chunks });
      },
    });
  }

  #resultsOf<Task extends LayerTask>(
    tasks: Iterable<Task>,
  ): ReadableStream<ResultOf<Task>> {
    return ReadableStream.from(tasks).pipeThrough(this.onThreads<Task>());
  }

  /** The tasks' blocks, by their numbers. Threads finish in any order. */
  async *#inOrder(
    tasks: IteratorObject<SortTask | MergeTask>,
  ): AsyncGenerator<WordBlock> {
    const ahead = TASKS_AHEAD_PER_THREAD * this.#bench.threads;
    function* someTasks(): Generator<SortTask | MergeTask> {
      for (let taken = 0; taken < ahead; taken++) {
        const { done, value } = tasks.next();
        if (done) return;
        yield value;
      }
    }
    const early = new Map<number, WordBlock>();
    // Only the last lot of tasks is short.
    for (let next = 0, end = 0; next === end;) {
      end += ahead;
      for await (const { number, block } of this.#resultsOf(someTasks())) {
        early.set(number, block);
        for (; early.has(next); early.delete(next++)) yield early.get(next)!;
      }
    }
  }

  async *#wordsOf(round: readonly Portion[]): AsyncGenerator<WordBlock> {
    const forming = await untilDone(formTasks(this.#tools, round), this.signal);
    const formed = await Array.fromAsync(this.#resultsOf(forming));
    yield* this.#inOrder(sortTasks(this.layer, formed));
  }

  #goals(): Generator<WordBlock> {
    const { layers, expander } = this.#tools;
    const { run: { problem: { space } }, codec } = layers;
    return sortExternally(
      goalWords(space, codec)
        .flatMap((block) => asStored(expander, block, codec.limbs)),
      codec.limbs,
      space.goals.length > 0 ? Infinity : 1,
      this.budget.mostRecords * arenaBytesPerRecord(codec.limbs),
      this.#spillPath,
    );
  }
}

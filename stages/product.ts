/** Counts the depths beyond the stored layers, coset by coset, from S × T. */
import { range, sum } from "../lib/arrays.ts";
import { InputError, RunFolderError } from "../lib/errors.ts";
import {
  arrange,
  type Arrangement,
  type ProductJob,
} from "../lib/product/arrangement.ts";
import {
  batchCounter,
  type BatchTask,
  type CountedBatch,
  type CounterSetup,
} from "../lib/product/batch_counter.ts";
import {
  batchWork,
  type CosetPlan,
  planCosets,
} from "../lib/product/cosets/coset_plan.ts";
import { PrefixIndex } from "../lib/product/cosets/prefix_index.ts";
import { findJunctions } from "../lib/product/pairing/junctions.ts";
import { ChunkSource } from "../lib/product/pairing/layer_source.ts";
import { finishRemainder } from "../lib/product/remainder/finish.ts";
import {
  hasRemainder,
  writeRemainder,
} from "../lib/product/remainder_files.ts";
import { loadFactors } from "../lib/product/shared_factors.ts";
import { factorDepths, type ProductRun } from "../lib/product/work.ts";
import { LetterGroup } from "../lib/space/group.ts";
import { storedCodec } from "../lib/space/problem.ts";
import { batchesOfShard, type StageOptions } from "../lib/stage.ts";
import { LayerStore } from "../lib/store/layers.ts";
import { missingBatches, writeResult } from "../lib/store/results.ts";
import { formatBytes } from "../lib/units.ts";
import { WorkerPool } from "../lib/workers/pool.ts";

const WORKER = new URL("../lib/product/worker.ts", import.meta.url);

function cosetsOf(run: ProductRun): CosetPlan {
  const group = new LetterGroup(run.problem.space, storedCodec(run.problem));
  return planCosets(run, group);
}

/** A batch is done once its result, and its remainder if any, are saved. */
function unfinished(run: ProductRun, batches: readonly number[]): number[] {
  const missing = new Set(missingBatches(run, 0, batches));
  return batches.filter((batch) =>
    missing.has(batch) || run.plan.work.remainder && !hasRemainder(run, batch)
  );
}

function storedSources(run: ProductRun): ChunkSource[] {
  const layers = new LayerStore(run);
  const { stored } = factorDepths(run.plan.store!, run.plan.work.depth);
  return range(stored + 1).map((depth) => {
    if (layers.has(depth)) return new ChunkSource(layers, depth);
    throw new RunFolderError(
      `Cannot form products in "${run.path}": layer ${depth} is unfinished; ` +
        `run "generate" on that folder first`,
    );
  });
}

function fitToMachine(
  run: ProductRun,
  job: ProductJob,
  options: StageOptions,
): Arrangement {
  const arrangement = arrange(job, options)!;
  if (arrangement.memory <= options.memory) return arrangement;
  throw new InputError(
    `Cannot form products in "${run.path}": this needs at least ` +
      `${formatBytes(arrangement.memory)} of memory, and ` +
      `${formatBytes(options.memory)} is available; allow more --memory`,
  );
}

/** The batches' counts as they finish. One thread needs no worker. */
async function* countAll(
  setup: CounterSetup,
  tasks: readonly BatchTask[],
  report: (products: number) => void,
): AsyncGenerator<CountedBatch> {
  const threads = Math.min(setup.factors.settings.threads, tasks.length);
  if (threads === 1) {
    const count = batchCounter(setup, 0);
    for (const task of tasks) yield await count(task, report);
    return;
  }
  using pool = new WorkerPool<BatchTask, CountedBatch>(
    WORKER,
    setup,
    threads,
    report,
  );
  yield* pool.results(tasks);
}

async function countBatches(
  run: ProductRun,
  { cosets, batches }: CosetPlan,
  wanted: readonly number[],
  options: StageOptions,
): Promise<void> {
  const { problem: { space }, plan: { store, work } } = run;
  const { group } = cosets;
  const sources = storedSources(run);
  const tasks = wanted.map((batch) => ({ batch, cosets: batches[batch] }));
  const job: ProductJob = {
    group,
    junctions: findJunctions(space),
    sizes: sources.map(({ blockSizes }) => sum(blockSizes)),
    multiplier: factorDepths(store!, work.depth).multiplier,
    resultLetters: work.resultLetters,
    cosets: sum(tasks.map((task) => task.cosets.length)),
    needsBits: work.remainder,
  };
  const settings = fitToMachine(run, job, options);
  const parts = cosets.extendedTo(settings.letters);
  const { progress } = options;
  const factors = await loadFactors(job, settings, parts, sources, progress);

  const total = job.cosets * settings.products * parts.count / cosets.count;
  using meter = progress.start("Products", total, "products");
  const report = (products: number): void => meter.advance(products);
  await ReadableStream.from(countAll({ run, factors }, tasks, report)).pipeTo(
    new WritableStream<CountedBatch>({
      write({ batch, cosets, remainder }): void {
        if (work.remainder) {
          writeRemainder(run, batch, group.codec.limbs, remainder);
        }
        writeResult(run, { pass: 0, batch, firstDepth: 0, cosets });
      },
    }),
  );
}

/** The estimates by which shards share out the batches. */
export function productWork(run: ProductRun): number[] {
  return batchWork(run, cosetsOf(run));
}

/**
 * Safe to run again: it counts only the batches that are missing. Whichever
 * process finds the products complete goes on to the remainder.
 */
export async function product(
  run: ProductRun,
  options: StageOptions,
): Promise<void> {
  const plan = cosetsOf(run);
  const all = range(run.plan.batches);
  const own = options.shard
    ? batchesOfShard(batchWork(run, plan), options.shard)
    : all;
  const wanted = unfinished(run, own);
  if (wanted.length > 0) await countBatches(run, plan, wanted, options);
  if (run.plan.work.remainder && unfinished(run, all).length === 0) {
    await finishRemainder(run, plan, options);
  }
}

/** The cost of the stored layers, which every engine starts from. */
import { clamp, range, sum } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { cpuSeconds } from "../base/machine.ts";
import { remembered } from "../base/memo.ts";
import { PROCESS_BYTES, WORKER_BYTES } from "../base/stage.ts";
import { formatBytes } from "../base/units.ts";
import { type Orbit, pointCount, type Puzzle } from "../model/puzzle/puzzle.ts";
import { wordBytes } from "../model/space/packed.ts";
import { type Problem, storedCodec } from "../model/space/problem.ts";
import { hasPlainStates, lookBack } from "../model/space/space.ts";
import type { LayerSizes } from "../search/growth.ts";
import { fitsVectors } from "../search/layers/columns/word_columns.ts";
import { MemoryLayers } from "../search/layers/in_memory.ts";
import {
  leastRecords,
  MAX_RECORD_LIMBS,
  RecordSorter,
} from "../search/layers/record_sorter.ts";
import {
  arenaBytesPerRecord,
  type LayerBudget,
} from "../search/layers/stored/workshop.ts";
import { CHUNK_BYTES } from "../store/chunk_writer.ts";
import { chunkHeaderBytes } from "../store/disk_room.ts";
import type { Plan } from "../store/plan.ts";
import type { Cost, PlanContext } from "./engine.ts";

const SECONDS_PER_LAYER = 0.003;
/** Narrowing costs about as much as making so many conjugates whole. */
const NARROWED_IMAGES = 12;
/** What is spilled is sorted a second time. */
const SPILL_FACTOR = 1.4;
const SAMPLE_LIMBS = 2e7;
/** A worker takes a tenth of a second to start, so it should get more to do. */
const LEAST_THREAD_SECONDS = 0.4;
/** Of the spare memory. The rest is for blocks in flight, until they are collected. */
const ARENA_SHARE = 0.5;
/** What a busy thread has in flight. */
const THREAD_BYTES = 48 * 2 ** 20;
/** For each point of each move: it is read, reduced, tabulated and saved as text. */
const BYTES_PER_MOVE_POINT = 110;
/** The young heap grows with that work, up to this. */
const YOUNG_HEAP_BYTES = 2 ** 26;
/** For each point: names, the tables of words, a chain's levels. */
const BYTES_PER_POINT = 3500;

/** For a smaller one, the planner's own refusal says more. */
const LARGE_PUZZLE_BYTES = 2 ** 25;

type Limits = Pick<PlanContext, "threads" | "memory">;

export interface LayerDemand extends LayerBudget {
  /** If nothing is spilled, and so alike on every machine. */
  seconds: number;
  /** The peak for the whole process. */
  memory: number;
  /** The arena is filled so many times. */
  rounds: number;
  candidates: number;
}

function bytesFor(orbits: readonly Orbit[], permutations: number): number {
  const bytes = pointCount(orbits) *
    (BYTES_PER_POINT + permutations * BYTES_PER_MOVE_POINT);
  return bytes + Math.min(bytes / 2, YOUNG_HEAP_BYTES);
}

/** What a process holds for a problem, whatever it does with it. */
export function problemBytes({ puzzle, space }: Problem): number {
  return Math.max(
    bytesFor(puzzle.orbits, puzzle.generators.length),
    bytesFor(space.orbits, space.moves.length + space.symmetries.length),
  );
}

/** Analysing a large puzzle would pass the limit before any plan could refuse it. */
export function checkRoomFor(puzzle: Puzzle, memory: number): void {
  const bytes = bytesFor(puzzle.orbits, puzzle.generators.length);
  if (bytes < LARGE_PUZZLE_BYTES || PROCESS_BYTES + bytes <= memory) return;
  throw new InputError(
    `Cannot count "${puzzle.name}": a puzzle this large needs at least ` +
      `${formatBytes(PROCESS_BYTES + bytes)} of memory, and ` +
      `${formatBytes(memory)} is available; allow more --memory`,
  );
}

/** What it takes to make layers of one kind. */
export class LayerModel {
  readonly limbs: number;
  readonly secondsPerCandidate: number;
  readonly #problemBytes: number;
  readonly #headerBytes: number;
  /** By cost, how many moves have it. */
  readonly #moveCounts: [cost: number, count: number][];
  readonly #lookBack: number;

  constructor(private readonly problem: Problem, stored: Plan["stored"]) {
    const { space } = problem;
    const codec = storedCodec(problem);
    const { limbs, words } = codec;
    this.#headerBytes = chunkHeaderBytes(codec);
    this.limbs = limbs;
    const perLetter = !hasPlainStates(space)
      ? 20e-9 * (space.quotient!.rotations.length + 1)
      : fitsVectors(space)
      ? 0.25e-9
      : 3e-9;
    const images = stored === "words" ? 1 : space.symmetries.length;
    const made = hasPlainStates(space)
      ? Math.min(images, NARROWED_IMAGES)
      : images;
    this.secondsPerCandidate = 60e-9 + 20e-9 * limbs +
      words.pieceCount * made * perLetter;
    this.#problemBytes = problemBytes(problem);
    this.#moveCounts = [...Map.groupBy(space.moves, ({ cost }) => cost)]
      .map(([cost, moves]) => [cost, moves.length]);
    this.#lookBack = lookBack(space);
  }

  /** How one layer is made within the limits, from those before it. */
  demand(layer: number, sizes: LayerSizes, limits: Limits): LayerDemand {
    const { limbs } = this;
    const candidates = sum(
      this.#moveCounts.map(([cost, count]) =>
        cost > layer ? 0 : count * sizes(layer - cost)
      ),
    );
    const work = candidates * this.secondsPerCandidate;
    const held = this.#heldBytes(layer, sizes);
    const base = PROCESS_BYTES + this.#problemBytes + held;
    const perWorker = WORKER_BYTES + THREAD_BYTES + this.#problemBytes + held;
    const wanted = Math.min(
      work / LEAST_THREAD_SECONDS,
      (limits.memory - base) / 2 / perWorker,
    );
    const threads = clamp(Math.floor(wanted), 1, limits.threads);
    const fixed = base + (threads > 1 ? threads * perWorker : 0);

    const perRecord = arenaBytesPerRecord(limbs);
    const fitting = Math.min(
      (limits.memory - fixed) * ARENA_SHARE / perRecord,
      MAX_RECORD_LIMBS / (limbs + 1),
    );
    const { length: moves } = this.problem.space.moves;
    const most = Math.max(Math.floor(fitting), leastRecords(limbs), moves);
    const records = Math.min(candidates, most);
    const rounds = Math.ceil(candidates / most);
    const arena = records * perRecord;
    return {
      threads,
      records,
      mostRecords: most,
      rounds,
      candidates,
      seconds: work + SECONDS_PER_LAYER,
      memory: fixed + arena + Math.min(arena, THREAD_BYTES),
    };
  }

  /** What a layer of so many words takes on disk. */
  diskBytes(words: number): number {
    const body = words * wordBytes(this.limbs);
    return body + (2 * Math.ceil(body / CHUNK_BYTES) + 1) * this.#headerBytes;
  }

  /** A thread holds a chunk of each layer that it subtracts. */
  #heldBytes(layer: number, sizes: LayerSizes): number {
    let bytes = 0;
    for (let back = Math.min(layer, this.#lookBack); back > 0; back--) {
      const whole = sizes(layer - back) * wordBytes(this.limbs);
      bytes += Math.min(whole, 1.5 * CHUNK_BYTES);
    }
    return bytes;
  }
}

/** The states that meet one goal are sorted in memory, and then copied twice. */
function goalBytes({ problem, growth }: PlanContext, limbs: number): number {
  const { length } = problem.space.goals;
  if (length === 0) return 0;
  const perState = RecordSorter.bytesPerRecord(limbs) + 2 * wordBytes(limbs);
  return perState * growth.size(0) / length;
}

/** By problem and kind: a planner asks about many depths, and many times. */
const MODELS = new WeakMap<Problem, Map<Plan["stored"], LayerModel>>();

function modelOf(problem: Problem, stored: Plan["stored"]): LayerModel {
  const models = remembered(MODELS, problem, () => new Map());
  return remembered(models, stored, () => new LayerModel(problem, stored));
}

/** What `generate` takes to write the layers up to `store`. */
export function layersCost(
  context: PlanContext,
  store: number,
  stored: Plan["stored"] = "words",
): Cost {
  const { problem, growth } = context;
  const model = modelOf(problem, stored);
  const share = stored === "words" ? 1 : 1 / problem.space.symmetries.length;
  const sizes = (depth: number): number => share * growth.size(depth);
  const cost = {
    seconds: growth.size(0) * model.secondsPerCandidate,
    memory: 0,
    disk: 0,
  };
  let bytes = 0;
  for (const layer of range(Math.min(store, growth.diameter + 1) + 1)) {
    const demand = model.demand(layer, sizes, context);
    const { memory, rounds, candidates } = demand;
    const alone = demand.threads === 1
      ? demand
      : model.demand(layer, sizes, { ...context, threads: 1 });
    bytes += model.diskBytes(sizes(layer));
    // Each round spills the new words that it finds.
    const spilled = rounds > 1
      ? Math.min(candidates, rounds * sizes(layer))
      : 0;
    cost.seconds += alone.seconds * (alone.rounds > 1 ? SPILL_FACTOR : 1);
    cost.memory = Math.max(cost.memory, memory);
    cost.disk = Math.max(cost.disk, bytes + spilled * wordBytes(model.limbs));
  }
  cost.memory += goalBytes(context, model.limbs);
  return cost;
}

/** How many times longer than the model says this machine takes to build layers. */
export function layersPace(context: PlanContext): number {
  const { problem, growth } = context;
  if (growth.isExact || problem.space.goals.length > 0) return 1;
  const { limbs, secondsPerCandidate } = modelOf(problem, "words");
  const layers = new MemoryLayers(problem, storedCodec(problem));
  const fitting = (context.memory - PROCESS_BYTES) * ARENA_SHARE /
    (RecordSorter.bytesPerRecord(limbs) + 2 * wordBytes(limbs));
  const most = Math.min(SAMPLE_LIMBS / limbs, 1 / secondsPerCandidate, fitting);
  const start = cpuSeconds();
  let candidates = 0;
  while (
    !layers.isExhausted && candidates + layers.nextCandidates < most &&
    cpuSeconds() - start < 2
  ) {
    candidates += layers.nextCandidates;
    layers.grow();
  }
  const modelled = candidates * secondsPerCandidate;
  // Start-up would swamp so short a trial.
  return modelled < 0.05 ? 1 : (cpuSeconds() - start) / modelled;
}

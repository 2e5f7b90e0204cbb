/** All that the rest of the program asks of an engine. */
import type { StageOptions } from "../base/stage.ts";
import type { Problem } from "../model/space/problem.ts";
import type { Word } from "../model/space/words.ts";
import type { Growth } from "../search/growth.ts";
import type { Method, Plan } from "../store/plan.ts";
import type { Run } from "../store/run_folder.ts";

/** The options that shape a plan. One left out is the planner's to choose. */
export interface PlanRequest {
  /** A name in the registry, or "auto". */
  engine?: string;
  /** Count through this depth. Default: until the space is exhausted. */
  depth?: number;
  /** The deepest stored layer. */
  store?: number;
  /** The length of the prefix that defines a coset. */
  letters?: number;
  /** False ignores the symmetries. */
  symmetry?: boolean;
  /** Also count classes under symmetry, and under inversion. */
  classes?: boolean;
  /** Stream engine: save the deeper layers too. */
  write?: boolean;
  /** Sweep engine: old levels will be removed, so it needs less disk. */
  discard?: boolean;
  /** Estimate the rows beyond the stored layers from so many sampled cosets. */
  sample?: number;
  /** Chooses the sample. Default: 0. */
  seed?: number;
  /** The most bytes that the run folder may hold. Default: all that is free. */
  disk?: number;
}

export interface Cost {
  /**
   * CPU seconds by a fixed model, on one thread. No choice may depend on a timing
   * or on the cores, since machines may each plan a share of one job.
   */
  seconds: number;
  /** The peak, in bytes, for the whole process. */
  memory: number;
  /** Bytes in the run folder at its fullest. */
  disk: number;
}

export interface PlanContext {
  /** Without symmetries, if the request ignores them. */
  problem: Problem;
  request: PlanRequest;
  growth: Growth;
  threads: number;
  /** What the process may use, in bytes. */
  memory: number;
  /** What the run folder may grow to, in bytes. */
  disk: number;
  /** The plan that the folder has. Only its own engine is shown it. */
  saved?: Plan;
  /** Of a choice that is sure to fit. An engine that is far slower may decline. */
  secondsToBeat?: number;
}

export interface Proposal<Work = unknown>
  extends Omit<Method<Work>, "engine" | "symmetry"> {
  /** Of the whole job, with `layersCost` included. It may exceed the limits. */
  cost: Cost;
  /** See `Plan.discards`. */
  discards?: boolean;
  /** What `plan` prints about the method: label and text. */
  details: [label: string, text: string][];
}

/** An engine, by its name in the registry, and what it proposes. */
export interface Choice {
  engine: string;
  proposal: Proposal;
}

/** Every state's distance, as far as a run has got. Words must be normal. */
export interface Distances extends Disposable {
  /** By depth, for the depths that are known. */
  readonly positions: readonly number[];
  /** Whether those depths hold every state. */
  readonly isComplete: boolean;
  /** Depths beyond a gap after those, for which only `has` and `wordsAt` work. */
  readonly deepLevels?: readonly number[];
  /** Null if the state lies deeper, or cannot be reached. */
  distance(word: Word): number | null;
  has(word: Word, depth: number): boolean;
  wordsAt(depth: number): Iterable<Word>;
}

/** Counts single cosets again, by code that shares no kernel with the run. */
export interface CosetRecounter {
  /** As in "the portable join". */
  by: string;
  depth: number;
  /** By depth from 0. Its steps yield the modelled CPU seconds that they took. */
  count(prefix: string): Generator<number, number[]>;
}

/** `Work` is the engine's own part of a plan. */
export interface Engine<Work = unknown> {
  /**
   * The engine's fastest way to meet the request, within the limits if it can.
   * If it does not apply, why not: a clause such as "it needs a group".
   */
  propose(context: PlanContext): Proposal<Work> | string;
  /** CPU seconds for the whole job here, from a second or two of real work. */
  time(
    context: PlanContext,
    proposal: Proposal<Work>,
    options: StageOptions,
  ): number | Promise<number>;
  /**
   * The settings as plan.json holds them. The plan's hash is taken over this, so
   * names and their order never change, and a new field is left out unless used.
   */
  saveWork(work: Work): Work;
  /** Whether a saved plan's own settings honour the options that were given. */
  honours?(work: Work, request: PlanRequest): boolean;

  /**
   * By batch, the relative work by which shards divide a pass, alike on every
   * machine. Null if one process does the pass.
   */
  batchWork(run: Run<Work>, pass: number): number[] | null;
  /** Those of the batches that lack any of their files. The rest are verified. */
  unfinished(
    run: Run<Work>,
    pass: number,
    batches: readonly number[],
  ): number[];
  /** About how many passes the whole run takes. Default: one. */
  expectedPasses?(run: Run<Work>): number;
  /** How many passes, from the first, have had files removed on purpose. */
  discardedPasses?(run: Run<Work>): number;
  /** The names of files that results vouch for, and that are gone by accident. */
  lostFiles?(run: Run<Work>): string[];

  /** The same cosets, counted no deeper than `depth` needs, to find a wrong one. */
  replay(plan: Plan<Work>, depth: number): Method<Work>;
  /** Whether each coset of the first pass is all the words with one prefix. */
  countsByPrefix?(work: Work): boolean;
  /**
   * For cosets that are not: as deep as a coset is affordable in so many CPU
   * seconds, and no deeper than `deepest`. Null if none is.
   */
  recounter?(
    run: Run<Work>,
    sizes: readonly number[],
    limits: { deepest: number; seconds: number; signal: AbortSignal },
  ): Promise<CosetRecounter | null>;

  /** Null if the run has not kept them. */
  distances?(run: Run<Work>): Promise<Distances | null>;
  /** At least one state of each symmetry class at a depth; null if not kept. */
  wordsAt?(run: Run<Work>, depth: number): Promise<Iterable<Word> | null>;
}

/** The ways to do a job by prefix, and the cheapest of them. */
import { cheapest, clamp, range } from "../../../base/arrays.ts";
import { PROCESS_BYTES } from "../../../base/stage.ts";
import { formatCount } from "../../../base/units.ts";
import type { SymmetryMap } from "../../../model/space/fixed_points.ts";
import { LetterGroup } from "../../../model/space/group.ts";
import { storedCodec } from "../../../model/space/problem.ts";
import type { Cost, PlanContext } from "../../engine.ts";
import { layersCost } from "../../layers_cost.ts";
import { classCount, RESULT_BYTES, TOO_LARGE } from "../planning.ts";
import { factorDepths } from "../work.ts";
import { arrange, type Arrangement, MAX_RANGES } from "./arrangement.ts";
import { CosetLayout } from "./cosets/coset_layout.ts";
import { cosetMaps } from "./cosets/coset_maps.ts";
import type { ProductJob } from "./job.ts";
import { findJunctions } from "./pairing/junctions.ts";
import { stepBytes, stepSeconds } from "./remainder/cost.ts";

/** The planner chooses no more cosets than this; a user may. */
const MAX_CHOSEN_COSETS = 2 ** 18;

/** Words are numbered in 32 bits within a layer. */
const MAX_LAYER_WORDS = 2 ** 31;

const SECONDS_PER_PASS = 0.1;

/** One pass is simpler to spread over machines, which is worth so much. */
const SINGLE_PASS_BONUS_SECONDS = 10;

/** So many depths are tried as the last that products count. */
const SWITCH_DEPTHS = 8;

/** `run` counts in the process that made the layers, which keeps up to this of it. */
const LEFT_BY_GENERATE = 48 * 2 ** 20;

/** The cosets of one prefix length. */
interface Prefix {
  letters: number;
  cosets: number;
  /** The symmetries that permute the cosets, with their inverses if any. */
  maps: number;
  inversion: boolean;
  /** An estimate. */
  classes: number;
}

interface Extent {
  store: number;
  depth: number;
  remainder: boolean;
}

export interface Candidate {
  prefix: Prefix;
  extent: Extent;
  job: ProductJob;
  arrangement: Arrangement;
  cost: Cost;
  /** The part of its time that the backward steps take. */
  backwardSeconds: number;
}

function prefixOf(
  { chain }: LetterGroup,
  letters: number,
  maps: readonly SymmetryMap[],
): Prefix {
  const cosets = Number(chain.index(0, letters));

  return {
    letters,
    cosets,
    maps: maps.length,
    inversion: maps.some(({ inverts }) => inverts),
    classes: classCount(cosets, maps.length),
  };
}

/** The prefixes to try without backward steps, and those to try with them. */
function prefixesOf(
  { problem, request }: PlanContext,
  group: LetterGroup,
  lengths: readonly number[],
): { forward: Prefix[]; backward: Prefix[] } {
  const forward: Prefix[] = [];
  const backward: Prefix[] = [];
  const workOf = ({ classes, cosets }: Prefix): number => classes / cosets;
  for (const length of lengths) {
    const mayInvert = request.symmetry !== false;
    const maps = cosetMaps(problem.space, group, length, mayInvert);
    const prefix = prefixOf(group, length, maps);
    // A coset can be split as it is counted, so a longer prefix must save work.
    if (forward.every((shorter) => workOf(prefix) < workOf(shorter))) {
      forward.push(prefix);
    }
    backward.push(prefixOf(group, length, maps.filter((map) => !map.inverts)));
  }
  return { forward, backward };
}

/** The prefix lengths worth trying, or why the one asked for cannot be used. */
function prefixLengths(
  { request: { letters }, problem }: PlanContext,
  { chain, codec }: LetterGroup,
): number[] | string {
  const upTo = (cosets: number): number[] =>
    range(codec.letters.length + 1).filter((n) => chain.index(0, n) <= cosets);
  if (letters === undefined) {
    const { prefixLength } = problem.letterOrder;
    return upTo(MAX_CHOSEN_COSETS).filter((length) =>
      length === prefixLength || chain.levels[length]?.orbit.length !== 1
    );
  }
  const longest = upTo(MAX_RANGES).at(-1)!;
  if (letters <= longest) return [letters];
  const cause = letters > codec.letters.length
    ? `a word has ${codec.letters.length} letters`
    : `it takes up to ${formatCount(MAX_RANGES)} cosets`;
  return `${cause}, so it needs --letters ${longest} or less`;
}

/** The ways to reach the last row wanted: by products alone, or with a remainder. */
function extents({ request, growth }: PlanContext): Extent[] {
  const last = request.depth ?? Infinity;
  const reach = Math.min(last, growth.diameter + 1);
  const late = range(reach + 1).filter((depth) =>
    depth < last && growth.total(depth) > growth.states / 20 &&
    growth.beyond(depth - 1) > growth.states / 1000
  );
  const stride = Math.ceil(late.length / SWITCH_DEPTHS);
  const ends = late.filter((_, at) => at % stride === 0)
    .map((depth) => ({ depth, remainder: true }));
  if (last !== Infinity && last <= 2 * reach + 8) {
    ends.push({ depth: last, remainder: false });
  }
  const all = ends.flatMap(({ depth, remainder }) => {
    const least = Math.ceil(depth / 2);
    const stores = request.store === undefined
      ? range(4).map((more) => least + more).filter((store) => store <= depth)
      : [request.store].filter((store) => store >= least);
    return stores.map((store) => ({ store, depth, remainder }));
  });
  const { store } = request;
  if (all.length > 0 || store === undefined) return all;
  return [{ store, depth: 2 * store, remainder: true }];
}

/** Of the backward steps from one depth to the last that is wanted. */
function backwardCost(
  { growth, problem, request, threads, memory }: PlanContext,
  group: LetterGroup,
  { letters, cosets, classes }: Prefix,
  from: number,
): Cost {
  const layout = new CosetLayout(group, letters);
  const moves = problem.space.moves.length;
  const size = growth.states / cosets;
  const last = Math.min(request.depth ?? Infinity, growth.diameter);
  const perWorker = stepBytes(layout, moves);
  const workers = clamp((memory - PROCESS_BYTES) / perWorker, 1, threads);
  const cost = {
    seconds: 0,
    memory: PROCESS_BYTES + Math.floor(workers) * perWorker,
    disk: 0,
  };
  // Real spaces fill about half a move later than the growth model says.
  const unvisitedAfter = (depth: number): number =>
    Math.sqrt(growth.beyond(depth - 1) * growth.beyond(depth)) / cosets;
  for (let depth = from; depth <= Math.max(from, last); depth++) {
    const unvisited = unvisitedAfter(depth);
    const clearBits = layout.indices - size + unvisited;
    const bytes = Math.min(layout.indices / 8, 4 * clearBits);
    cost.disk += classes * (bytes + 2 * RESULT_BYTES);
    if (depth >= last) break;
    const settled = unvisited - unvisitedAfter(depth + 1);
    cost.seconds += SECONDS_PER_PASS +
      classes * stepSeconds(layout, size, moves, { unvisited, settled });
  }
  return cost;
}

/** As `run` will arrange it, lest the plan count on an S in memory that is streamed. */
function arrangedAfterGenerate(
  job: ProductJob,
  { threads, memory }: PlanContext,
  layers: Cost,
): Arrangement | null {
  const left = clamp(layers.memory - PROCESS_BYTES, 0, LEFT_BY_GENERATE);
  const way = arrange(job, { threads, memory: memory - left, kernel: "simd" });
  if (!way || way.memory > memory) return way;
  return { ...way, memory: Math.min(memory, way.memory + left) };
}

function candidateFor(
  context: PlanContext,
  shared: Pick<ProductJob, "group" | "junctions">,
  prefix: Prefix,
  extent: Extent,
): Candidate | null {
  const { growth } = context;
  const { store, depth, remainder } = extent;
  const { stored, multiplier } = factorDepths(store, depth);
  const job: ProductJob = {
    ...shared,
    sizes: range(stored + 1).map((layer) => growth.size(layer)),
    multiplier,
    resultLetters: prefix.letters,
    cosets: prefix.classes,
    needsBits: remainder,
    classes: context.request.classes,
  };
  if (growth.size(stored) > MAX_LAYER_WORDS) return null;
  const layers = layersCost(context, store);
  const arrangement = arrangedAfterGenerate(job, context, layers);
  if (!arrangement) return null;

  const steps = remainder
    ? backwardCost(context, shared.group, prefix, depth)
    : { seconds: 0, memory: 0, disk: 0 };
  const cost = {
    seconds: layers.seconds + arrangement.seconds + steps.seconds,
    memory: Math.max(layers.memory, arrangement.memory, steps.memory),
    disk: layers.disk + prefix.classes * RESULT_BYTES + steps.disk,
  };
  const backwardSeconds = steps.seconds;
  return { prefix, extent, job, arrangement, cost, backwardSeconds };
}

/** The fastest that fits, or the nearest to fitting; or why there is none. */
export function bestCandidate(context: PlanContext): Candidate | string {
  const { problem } = context;
  const group = new LetterGroup(problem.space, storedCodec(problem));
  const lengths = prefixLengths(context, group);
  if (typeof lengths === "string") return lengths;
  const shared = { group, junctions: findJunctions(problem.space) };
  const { forward, backward } = prefixesOf(context, group, lengths);
  // The thread count must not sway the choice: see `Cost.seconds`.
  const alone = { ...context, threads: 1 };
  const candidates = extents(context).flatMap((extent) =>
    (extent.remainder ? backward : forward)
      .flatMap((prefix) => candidateFor(alone, shared, prefix, extent) ?? [])
  );
  if (candidates.length === 0) return TOO_LARGE;
  const strain = ({ cost }: Candidate): number =>
    Math.max(cost.disk / context.disk, cost.memory / context.memory);
  const fitting = candidates.filter((candidate) => strain(candidate) <= 1);
  const { prefix, extent, cost: { seconds } } = fitting.length > 0
    ? cheapest(
      fitting,
      ({ cost, extent }) =>
        cost.seconds - (extent.remainder ? 0 : SINGLE_PASS_BONUS_SECONDS),
    )
    : cheapest(candidates, strain);
  const best = candidateFor(context, shared, prefix, extent)!;
  return { ...best, cost: { ...best.cost, seconds } };
}

/** Plans the product engine: stored depth, prefix, batches and remainder. */
import { cheapest, clamp, range } from "../arrays.ts";
import {
  arrange,
  type Arrangement,
  type Limits,
  MAX_RANGES,
  type ProductJob,
} from "../product/arrangement.ts";
import { cosetMaps } from "../product/cosets/coset_maps.ts";
import { findJunctions } from "../product/pairing/junctions.ts";
import { remainderBytes } from "../product/remainder/finish.ts";
import { allProducts } from "../product/time_model.ts";
import { factorDepths, type ProductWork } from "../product/work.ts";
import { LetterGroup } from "../space/group.ts";
import { storedCodec } from "../space/problem.ts";
import { greatestCost, isGroup } from "../space/space.ts";
import { formatCount } from "../units.ts";
import type { Cost, EnginePlanner, PlanContext, Proposal } from "./engine.ts";
import { layersCost, sampleLayers } from "./layers_engine.ts";

/** A batch is the work that an interruption can cost, and one file. */
const BATCH_SECONDS = 0.05;
const MIN_BATCHES = 8;
const MAX_BATCHES = 4096;

const REFERENCE_MACHINE: Limits = {
  threads: 1,
  memory: 2 ** 33,
  kernel: "simd",
};

/** A coset that takes longer is given its results in parts. */
const LONGEST_COSET_SECONDS = 1.5;

/** The planner chooses no more cosets than this; a user may. */
const MAX_CHOSEN_COSETS = 2 ** 18;

/** Words are numbered in 32 bits within a layer. */
const MAX_LAYER_WORDS = 2 ** 31;

const SECONDS_PER_REMAINDER_WORD = 2e-6;
const RESULT_BYTES = 120;

/** The growth model knows the far tail only roughly. */
const REMAINDER_MARGIN = 3;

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

interface Candidate {
  prefix: Prefix;
  extent: Extent;
  job: ProductJob;
  arrangement: Arrangement;
  cost: Cost;
}

type ProductProposal = Proposal<ProductWork> & Candidate;

function prefixOf(
  { problem, request }: PlanContext,
  group: LetterGroup,
  letters: number,
): Prefix {
  const mayInvert = request.symmetry !== false;
  const maps = cosetMaps(problem.space, group, letters, mayInvert);
  const cosets = Number(group.chain.index(0, letters));
  const symmetric = maps.length > 1 ? 1.1 * Math.sqrt(cosets) : 0;
  return {
    letters,
    cosets,
    maps: maps.length,
    inversion: maps.some(({ inverts }) => inverts),
    classes: Math.min(cosets, Math.ceil(cosets / maps.length + symmetric)),
  };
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
  const ends = range(reach + 1)
    .filter((depth) => depth < last && growth.beyond(depth) < growth.states / 2)
    .slice(0, 8).map((depth) => ({ depth, remainder: true }));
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

function describe(candidate: Candidate): Proposal["details"] {
  const { extent: { store, depth, remainder }, prefix, job } = candidate;
  const { kernel, residentLayers } = candidate.arrangement;
  const { stored, multiplier } = factorDepths(store, depth);
  const products = allProducts(job) * prefix.classes / prefix.cosets;
  const maps = prefix.inversion
    ? `${prefix.maps / 2} symmetries and inversion`
    : `${prefix.maps} symmetries`;
  const streaming = residentLayers > stored
    ? "in memory"
    : "streamed from disk";
  return [
    [
      "Products",
      `P[${stored}] × P[0..${multiplier}], about ${formatCount(products)}` +
      (remainder ? `; backward from depth ${depth + 1}` : ""),
    ],
    [
      "Cosets",
      `${formatCount(prefix.cosets)} of ${prefix.letters} letters, in about ` +
      `${formatCount(prefix.classes)} classes under ${maps}`,
    ],
    [
      "Kernel",
      `${kernel.isVector ? "vector" : "portable"} ${kernel.visits}, ` +
      `with P[${stored}] ${streaming}`,
    ],
  ];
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
  const { limbs } = shared.group.codec;
  const job: ProductJob = {
    ...shared,
    sizes: range(stored + 1).map((layer) => growth.size(layer)),
    multiplier,
    resultLetters: prefix.letters,
    cosets: prefix.classes,
    needsBits: remainder,
  };
  const arrangement = arrange(job, { ...context, kernel: "simd" });
  if (!arrangement || growth.size(stored) > MAX_LAYER_WORDS) return null;

  const left = remainder
    ? REMAINDER_MARGIN * growth.beyond(depth) * prefix.classes / prefix.cosets
    : 0;
  const layers = layersCost(context, store);
  const cost = {
    seconds: layers.seconds + arrangement.seconds +
      left * SECONDS_PER_REMAINDER_WORD,
    memory: Math.max(
      layers.memory,
      arrangement.memory,
      remainderBytes(left, limbs),
    ),
    disk: layers.disk + prefix.classes * RESULT_BYTES + left * (4 * limbs + 2),
  };
  return { prefix, extent, job, arrangement, cost };
}

/** Cuts the job into results and batches, alike on every machine. */
function proposalOf(candidate: Candidate, classes: boolean): ProductProposal {
  const { prefix, extent: { store, depth, remainder }, job } = candidate;
  const { letters, inversion } = prefix;
  const { seconds, letters: longest } = arrange(job, REFERENCE_MACHINE)!;
  const splitAt = (length: number): number =>
    Number(job.group.chain.index(letters, length));
  const isCoarse = (results: number): boolean =>
    results < MAX_BATCHES && seconds / results > LONGEST_COSET_SECONDS;
  let resultLetters = letters;
  while (
    resultLetters < longest && isCoarse(prefix.classes * splitAt(resultLetters))
  ) resultLetters++;

  const split = splitAt(resultLetters);
  const batches = clamp(
    Math.ceil(seconds / BATCH_SECONDS),
    Math.min(MIN_BATCHES, Math.ceil(prefix.cosets / prefix.maps)),
    Math.min(MAX_BATCHES, prefix.classes * split),
  );
  return {
    ...candidate,
    store,
    stored: "words",
    cosets: prefix.cosets * split,
    batches,
    work: { depth, letters, resultLetters, inversion, remainder, classes },
    details: describe(candidate),
  };
}

function objection({ problem, request }: PlanContext): string | null {
  const { depth, store } = request;
  if (!isGroup(problem.space)) {
    return "it needs a group: distinct pieces, one goal and no illegal states";
  }
  if (greatestCost(problem.space) > 1) return "it needs moves that all cost 1";
  if (problem.order === null) return "the group is too large to analyse";
  if (depth !== undefined && store !== undefined && 2 * store < depth) {
    return `it reaches twice the stored depth, so --depth ${depth} needs ` +
      `--store ${Math.ceil(depth / 2)} or more`;
  }
  return null;
}

export const productEngine: EnginePlanner<ProductWork> = {
  propose(context) {
    const { problem } = context;
    const why = objection(context);
    if (why) return why;
    const group = new LetterGroup(problem.space, storedCodec(problem));
    const lengths = prefixLengths(context, group);
    if (typeof lengths === "string") return lengths;
    const shared = { group, junctions: findJunctions(problem.space) };
    const prefixes = lengths.map((length) => prefixOf(context, group, length));
    // Only a prefix that divides the work further can repay its greater length.
    const useful = prefixes.filter((prefix) =>
      prefixes.every(({ letters, classes, cosets }) =>
        letters >= prefix.letters ||
        classes / cosets > prefix.classes / prefix.cosets
      )
    );
    // The thread count must not sway the choice: machines may each plan a share.
    const alone = { ...context, threads: 1 };
    const candidates = extents(context).flatMap((extent) =>
      useful.flatMap((p) => candidateFor(alone, shared, p, extent) ?? [])
    );
    if (candidates.length === 0) {
      return "its layers or its cosets would be too large; give a lower --depth";
    }
    const strain = ({ cost }: Candidate): number =>
      Math.max(cost.disk / context.disk, cost.memory / context.memory);
    const fitting = candidates.filter((candidate) => strain(candidate) <= 1);
    const { prefix, extent } = fitting.length > 0
      ? cheapest(fitting, ({ cost }) => cost.seconds)
      : cheapest(candidates, strain);
    const chosen = candidateFor(context, shared, prefix, extent)!;
    return proposalOf(chosen, context.request.classes ?? false);
  },

  async sample(context, proposal, options) {
    const { sampleProducts } = await import("../product/sample.ts");
    const { job, arrangement, cost, store } = proposal as ProductProposal;
    const layers = layersCost(context, store!).seconds;
    const here = arrange(job, options) ?? arrangement;
    const pace = await sampleProducts(context.problem, job, here, options);
    const rest = cost.seconds - layers - arrangement.seconds;
    return layers * sampleLayers(context) + (here.seconds + rest) * pace;
  },

  honours: (work, { letters }) => (letters ?? work.letters) === work.letters,
};

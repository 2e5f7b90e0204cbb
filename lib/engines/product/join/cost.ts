/** The block join's time, in nanoseconds of one reference core, and its factors' size. */
import { sum } from "../../../base/arrays.ts";
import { classCount } from "../planning.ts";
import {
  type CounterSettings,
  FILL,
  letterOrbit,
  lettersFor,
  sampledPart,
} from "./counter.ts";
import type { Rows } from "./factors/rows.ts";
import { MOST_SKETCHED } from "./factors/sketch.ts";
import { PAIRS_PER_LOOK_UP } from "./kernels/folded_pairing.ts";
import { openOrbits, vectorsOf } from "./kernels/kernel.ts";
import { keyBytes } from "./kernels/key_code.ts";
import { MAX_COSETS, SPLIT_KEYS, USUAL_BUCKETS } from "./kernels/key_store.ts";
import { packingOf } from "./kernels/packing.ts";
import { isQuotient, type Mask } from "./masks/mask.ts";

/** What is to be counted, as far as its cost goes. */
export interface JoinJob {
  rows: Rows;
  moves: number;
  mask: Mask;
  folded: boolean;
  states: number;
  /** The cosets of each state. */
  twists: number;
  /** How many symmetries keep the mask, and how many maps with inversion. */
  symmetries: number;
  maps: number;
  /** By depth, the sizes of the layers through S, and of those of T. */
  sigmas: readonly number[];
  taus: readonly number[];
  /** Whether T is found by a search of its own. */
  hasOwnTaus: boolean;
  /** The part of all pairs that passes the junction filter. */
  passing: number;
  /** The part of those whose product is no new position. */
  repeated: number;
  /** The part of the words that --classes must test for symmetry. */
  testedShare: number;
}

const START = 6e7;
const WALK_START = 1.2e4;
const BLOCK_START = 1200;
const COSET_START = 1500;

/** Finding a row among more than the cache holds, and moving it to its block. */
const COLD_ROW = 600;
const CACHED_BYTES = 2 ** 22;
const PORTABLE_ROW = 120;
export const PORTABLE_PRODUCT = 1000;

export function cosetClasses({ states, twists, maps }: JoinJob): number {
  return classCount(states * twists, maps);
}

/** The products that would be formed if no coset were left out. */
export function allProducts({ sigmas, taus, passing }: JoinJob): number {
  return sum(sigmas) + sigmas.at(-1)! * sum(taus.slice(1)) * passing;
}

export function cosetProducts(job: JoinJob): number {
  return allProducts(job) / job.states / job.twists;
}

/** The part of S's words that is held. Symmetric states hold more than their share. */
function heldShare({ folded, states, symmetries }: JoinJob): number {
  return folded
    ? Math.min(1, 1.15 * classCount(states, symmetries) / states)
    : 1;
}

export function heldRows(job: JoinJob): number {
  return heldShare(job) * sum(job.sigmas);
}

export function rowBytes(job: JoinJob): number {
  return (heldRows(job) + (job.folded ? 0 : sum(job.taus))) * job.rows.stride;
}

/** The rows, and what leads to them: runs, columns, sketches, junction sets, the directory. */
export function factorBytes(job: JoinJob): number {
  const { rows, states, symmetries, twists } = job;
  if (!job.folded) {
    return rowBytes(job) + (4 + MOST_SKETCHED * rows.stride) * heldRows(job);
  }
  return rowBytes(job) + (4 + rows.width) * heldRows(job) +
    4 * classCount(states, symmetries) * twists;
}

/** Listing the states, and finding and arranging the factors. */
export function loadingTime(job: JoinJob): number {
  const { rows: { width }, moves, states, sigmas, taus, folded } = job;
  const tracked = job.mask.colours.flat().length;
  const parents = heldShare(job) * sum(sigmas.slice(0, -1)) +
    (job.hasOwnTaus ? sum(taus.slice(0, -1)) : 0);
  const perState = (Math.min(moves, 12) + 1 + (folded ? job.symmetries : 0)) *
    (25 + 6 * tracked);
  return START + states * perState +
    parents * moves * (folded ? 130 + 4 * width : 70 + 1.5 * width) +
    factorBytes(job) * 3 +
    (rowBytes(job) > CACHED_BYTES ? heldRows(job) * COLD_ROW : 0);
}

export function bytesPerKey({ rows, mask, folded }: JoinJob): number {
  return keyBytes(packingOf(openOrbits(rows, mask, folded)));
}

function formingTime({ rows, mask, folded }: JoinJob): number {
  return 2.5 + (folded ? 2 : 1) * sum(
        openOrbits(rows, mask, folded).map((orbit) => {
          const vectors = vectorsOf(orbit);
          return 0.5 * vectors * (vectors + (orbit.orientations > 1 ? 2 : 1));
        }),
      );
}

/** Dealing a key and counting it, where a walk holds so many. */
function keyTime(job: JoinJob, keys: number): number {
  const bytes = bytesPerKey(job);
  const fetching = keys * bytes > CACHED_BYTES ? 0.45 * bytes : 0;
  const splitting = keys > USUAL_BUCKETS * SPLIT_KEYS ? 0.5 * bytes : 0;
  const testing = job.testedShare * (200 + 3 * job.rows.width);
  // A repeated fingerprint has both its products formed again.
  const isWhole = packingOf(openOrbits(job.rows, job.mask, job.folded));
  const confirming = isWhole ? 0 : job.repeated * 2.5 * formingTime(job);
  return 4 + 0.45 * bytes + fetching + splitting + testing + confirming;
}

/** The part of so many places that hold any of some words. */
function occupied(words: number, places: number): number {
  return -Math.expm1(-words / places);
}

/** Finding the pairs of so many cosets of one state, with one of so many letters. */
function foldedPairingTime(
  { states, twists, sigmas, taus }: JoinJob,
  cosets: number,
  letters: number,
): number {
  const block = sigmas.at(-1)! / states;
  const run = block / twists;
  const blockPairs = sum(taus.map((words) => states * occupied(words, states)));
  // Positions near Start crowd into a part of the twists.
  const places = states * twists / 2;
  const runs = sum(taus.map((words) => places * occupied(words, places)));
  const listing = letters > 1
    ? 10 * Math.ceil(run / 24) + 12 * run / letters
    : 2 * occupied(run, 1) + 3 * run;
  const lookingUp = runs * (3 + 3 * cosets) + sum(taus) * cosets * listing;
  const trying = sum(taus) * block *
    (letters > 1 ? 5 + 5 * cosets / twists : 5);
  const looksUp = block > PAIRS_PER_LOOK_UP * cosets;
  return blockPairs * BLOCK_START + (looksUp ? lookingUp : trying) +
    cosets * COSET_START;
}

function wholePairingTime(job: JoinJob): number {
  const { rows, mask, states, sigmas, taus, passing } = job;
  const stored = sigmas.at(-1)!;
  const runs = isQuotient(rows.words, mask)
    ? sum(taus.map((words) => states * occupied(words, states)))
    : sum(taus);
  const lookUp = 3 + 0.8 * mask.colours.flat().length +
    (states > 2 ** 14 ? 12 : 0);
  const pairs = sum(taus) * stored / states;
  const listing = 6 * sum(taus) * occupied(stored, states) + pairs;
  if (stored * rows.stride <= CACHED_BYTES) return runs * lookUp + listing;
  const rowsMet = Math.min(pairs * passing, runs * stored / states);
  return runs * lookUp + listing + runs * occupied(stored, states) * 60 +
    Math.min(rowsMet, stored * taus.length) * (12 + rows.stride / 12);
}

/** The settings that the time depends on. */
export type Kernel = Pick<CounterSettings, "kernel" | "capacity">;

/** One walk over so many cosets, for one of so many letters and shares. */
function oneWalkTime(
  job: JoinJob,
  kernel: Kernel["kernel"],
  { cosets, letters, shares }: Record<"cosets" | "letters" | "shares", number>,
): number {
  const products = cosets * cosetProducts(job) / letters;
  if (kernel !== "simd") {
    const rows = sum(job.taus) * cosets + (job.folded ? job.sigmas.at(-1)! : 0);
    return PORTABLE_ROW * (rows + products) +
      PORTABLE_PRODUCT * products / shares;
  }
  const pairing = job.folded
    ? foldedPairingTime(job, cosets, letters)
    : wholePairingTime(job);
  // The products of a share are formed once to find them, and again for their keys.
  const finding = shares > 1 ? products * formingTime(job) : 0;
  const keys = products / shares;
  return WALK_START + pairing + finding +
    keys * (formingTime(job) + keyTime(job, keys));
}

/** Counting so many cosets of one state. */
export function walkTime(
  job: JoinJob,
  { kernel, capacity }: Kernel,
  cosets: number,
): number {
  const needed = cosets * cosetProducts(job) / capacity / FILL;
  const letters = lettersFor(letterOrbit(job.rows, job), needed / cosets);
  const walks = Math.ceil(Math.max(needed / letters, cosets / MAX_COSETS));
  return letters * walks * oneWalkTime(job, kernel, {
    cosets: Math.max(1, cosets / walks),
    letters,
    shares: Math.max(1, walks / cosets),
  });
}

/** Counting one of about so many parts of a coset. */
export function drawTime(
  job: JoinJob,
  { kernel, capacity }: Kernel,
  parts: number,
): number {
  const { letters, shares } = sampledPart(letterOrbit(job.rows, job), parts);
  const keys = cosetProducts(job) / letters / shares;
  const walks = Math.ceil(keys / capacity / FILL);
  return walks *
    oneWalkTime(job, kernel, { cosets: 1, letters, shares: shares * walks });
}

/** Counting every class of cosets. */
export function countingTime(
  job: JoinJob,
  settings: Kernel,
): number {
  const classes = classCount(job.states, job.maps);
  return classes * walkTime(job, settings, cosetClasses(job) / classes);
}

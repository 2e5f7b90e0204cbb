/** Deals records into buckets, each a stretch of the lexicographic order. */
import { compareWords, release } from "../../../model/space/packed.ts";
import type { Formed } from "./tasks.ts";

/** A word's first bits as a number. A lesser word never has a greater one. */
function leadOf(words: Uint32Array, at: number, limbs: number): number {
  return words[at] * 2 ** 32 + (limbs > 1 ? words[at + 1] : 0);
}

/** The least word of each bucket but the first. */
class Splitters {
  readonly count: number;
  /** Padded with infinities to a power of 2. */
  readonly #leads: Float64Array;

  constructor(
    private readonly packed: Uint32Array,
    private readonly limbs: number,
  ) {
    this.count = packed.length / limbs;
    this.#leads = new Float64Array(2 ** Math.ceil(Math.log2(this.count + 1)));
    this.#leads.fill(Infinity);
    for (let index = 0; index < this.count; index++) {
      this.#leads[index] = leadOf(packed, index * limbs, limbs);
    }
  }

  /** @param likely Tried first, since whole layers give runs of like words. */
  bucketOf(records: Uint32Array, at: number, likely: number): number {
    const leads = this.#leads;
    const lead = leadOf(records, at, this.limbs);
    const isAboveLast = likely === 0 || leads[likely - 1] <= lead;
    const mayBeThere = +isAboveLast & +(lead <= leads[likely]);
    if (mayBeThere && this.#holds(likely, records, at)) return likely;
    let low = 0;
    for (let half = leads.length >> 1; half > 0; half >>= 1) {
      // A branch would be mispredicted every other time.
      low += half & -(leads[low + half - 1] < lead);
    }
    if (leads[low] > lead) return low;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.#isBelow(middle, records, at)) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  #holds(bucket: number, records: Uint32Array, at: number): boolean {
    return (bucket === 0 || !this.#isBelow(bucket - 1, records, at)) &&
      (bucket === this.count || this.#isBelow(bucket, records, at));
  }

  #isBelow(splitter: number, records: Uint32Array, at: number): boolean {
    const { packed, limbs } = this;
    return compareWords(records, at, packed, splitter * limbs, limbs) < 0;
  }
}

/**
 * Copies records into the arena from its record `first` on, a bucket after
 * another. Whoever sorts a bucket then reads a few long runs, not single records.
 */
export function dealRecords(
  records: Uint32Array,
  packedSplitters: Uint32Array,
  limbs: number,
  arena: Uint32Array,
  first: number,
): Formed {
  const splitters = new Splitters(packedSplitters, limbs);
  const stride = limbs + 1;
  const buckets = new Int32Array(records.length / stride);
  const starts = new Int32Array(splitters.count + 2);
  for (let record = 0, bucket = 0; record < buckets.length; record++) {
    bucket = splitters.bucketOf(records, record * stride, bucket);
    buckets[record] = bucket;
    starts[bucket + 1]++;
  }
  starts[0] = first;
  for (let bucket = 1; bucket < starts.length; bucket++) {
    starts[bucket] += starts[bucket - 1];
  }
  const places = starts.slice();
  for (let record = 0, from = 0; record < buckets.length; record++) {
    let to = stride * places[buckets[record]]++;
    for (const end = from + stride; from < end; from++) {
      arena[to++] = records[from];
    }
  }
  release(buckets);
  return starts;
}

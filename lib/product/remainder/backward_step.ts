/** Reid's switch of direction: from the few unvisited words towards Start. */
import { range } from "../../arrays.ts";
import { firstWhere, indexOfWord } from "../../layers/packed.ts";
import { Conjugates } from "../../space/conjugates.ts";
import type { Space } from "../../space/space.ts";
import { breathe, type Progress } from "../../stage.ts";
import type { CosetResult } from "../../store/results.ts";
import type { CosetClasses, WeightedCoset } from "../cosets/coset_classes.ts";
import type { PrefixIndex } from "../cosets/prefix_index.ts";

const WORDS_AT_ONCE = 2 ** 14;

/**
 * By unvisited word, how many moves it is from a visited one.
 *
 * @param packed Every unvisited word of the representative cosets, ascending.
 */
export async function excessDepths(
  space: Space,
  classes: CosetClasses,
  packed: Uint32Array,
  progress: Progress,
): Promise<Uint16Array> {
  const { codec, words } = classes.index.group;
  const { limbs } = codec;
  const excess = new Uint16Array(packed.length / limbs);
  const word = words.solved.slice();
  const neighbour = word.slice();
  const key = new Uint32Array(limbs);

  const adjoinsShallower = (index: number, level: number): boolean => {
    codec.unpack(packed, index * limbs, word);
    for (const { permutation } of space.moves) {
      words.apply(word, permutation, neighbour);
      codec.pack(classes.counterpart(neighbour), key);
      const found = indexOfWord(packed, key);
      if (found < 0 || excess[found] > 0 && excess[found] < level) return true;
    }
    return false;
  };

  using meter = progress.start("Remainder", excess.length, "positions");
  for (let level = 1, left = excess.length; left > 0; level++) {
    const before = left;
    for (let from = 0; from < excess.length; from += WORDS_AT_ONCE) {
      const to = Math.min(excess.length, from + WORDS_AT_ONCE);
      let settled = 0;
      for (let index = from; index < to; index++) {
        if (excess[index] > 0 || !adjoinsShallower(index, level)) continue;
        excess[index] = level;
        settled++;
      }
      left -= settled;
      meter.advance(settled);
      await breathe();
    }
    if (left === before) throw new RangeError("Some words cannot be reached");
  }
  return excess;
}

/** Reads the results of any coset off the settled remainder. */
export function remainderCounter(
  space: Space,
  cosets: PrefixIndex,
  packed: Uint32Array,
  excess: Uint16Array,
  withClasses: boolean,
): (coset: WeightedCoset) => CosetResult {
  const { codec } = cosets.group;
  const conjugates = new Conjugates(space);
  const levels = excess.reduce((most, level) => Math.max(most, level), 1);
  const word = codec.words.solved.slice();
  const startOf = (rank: number): number =>
    firstWhere(
      0,
      excess.length,
      (index) => cosets.rankOfPacked(packed, index * codec.limbs) >= rank,
    );
  return ({ rank, weight }) => {
    const [counts, fixed, inverted] = range(3).map(() => range(levels).fill(0));
    const end = startOf(rank + 1);
    for (let index = startOf(rank); index < end; index++) {
      const level = excess[index] - 1;
      counts[level]++;
      if (!withClasses) continue;
      codec.unpack(packed, index * codec.limbs, word);
      fixed[level] += conjugates.fixing(word);
      inverted[level] += conjugates.inverting(word);
    }
    const sums = withClasses ? { fixed, inverted } : {};
    return { prefix: cosets.spell(rank), weight, counts, ...sums };
  };
}

import { range } from "../arrays.ts";
import {
  compose,
  identity,
  invert,
  keyOf,
  type Permutation,
} from "./permutation.ts";
import { seededRandom } from "./random.ts";
import { chainOfOrder, schreierSims } from "./schreier_sims.ts";
import type { StabiliserChain } from "./stabiliser_chain.ts";

/** Generators to walk an orbit with, in place of the many strong ones. */
const WALKING_GENERATORS = 3;

interface Image {
  points: Uint16Array;
  parent?: Image;
  step?: Permutation;
}

/** A few random elements that are proved to generate the whole group. */
function fewGenerators(group: StabiliserChain): Permutation[] {
  const random = seededRandom();
  const base = group.levels.map((level) => level.base);
  const generators = range(WALKING_GENERATORS).map(() => group.random(random));
  const { order } = group;
  while (schreierSims(generators, group.degree, base, order)?.order !== order) {
    if (generators.length > 2 * base.length) return group.levels[0].generators;
    generators.push(group.random(random));
  }
  return generators;
}

/**
 * The subgroup that maps a set of points onto itself, found by listing the
 * set's images. Null if there are more than `limit` of them.
 */
export function setStabiliser(
  group: StabiliserChain,
  set: readonly number[],
  limit: number,
): StabiliserChain | null {
  const start = Uint16Array.from(set).sort();
  const imageUnder = (points: Uint16Array, element: Permutation): Uint16Array =>
    compose(points, element).sort();
  const images = new Map<string, Image>([[keyOf(start), { points: start }]]);
  const generators = fewGenerators(group);
  for (const parent of images.values()) {
    for (const step of generators) {
      const points = imageUnder(parent.points, step);
      const key = keyOf(points);
      if (!images.has(key)) images.set(key, { points, parent, step });
    }
    if (images.size > limit) return null;
  }

  const random = seededRandom();
  const randomMember = (): Permutation => {
    const element = group.random(random);
    let path = identity(group.degree);
    let image = images.get(keyOf(imageUnder(start, element)))!;
    for (; image.parent; image = image.parent) {
      path = compose(image.step!, path);
    }
    return compose(element, invert(path));
  };
  return chainOfOrder(
    group.order / BigInt(images.size),
    group.degree,
    group.levels.map((level) => level.base),
    randomMember,
  );
}

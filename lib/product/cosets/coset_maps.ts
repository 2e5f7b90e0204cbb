/** The symmetries that take whole cosets to whole cosets. */
import { range } from "../../arrays.ts";
import { invert, type Permutation } from "../../group/permutation.ts";
import type { SymmetryMap } from "../../space/fixed_points.ts";
import type { LetterGroup } from "../../space/group.ts";
import { generatorsOf } from "../../space/order.ts";
import type { Space } from "../../space/space.ts";
import type { Word, Words } from "../../space/words.ts";

/** Whether conjugation keeps the subgroup that fixes a prefix. */
function subgroupTest(
  group: LetterGroup,
  length: number,
): (by: Permutation) => boolean {
  const { words, codec, chain } = group;
  const elements = chain.levels.slice(length).flatMap((l) => l.generators);
  const generators = [...new Set(elements)].map((g) => group.wordOf(g));
  const letters = codec.letters.slice(0, length);
  const image = words.solved.slice();
  return (by) => {
    const back = invert(by);
    return generators.every((generator) => {
      words.conjugate(generator, by, back, image);
      return letters.every(({ piece, valueOf }) =>
        valueOf[image[piece]] === valueOf[words.solved[piece]]
      );
    });
  };
}

/** A group of maps, the identity first. Inversion needs a normal subgroup. */
export function cosetMaps(
  space: Space,
  group: LetterGroup,
  length: number,
  mayInvert: boolean,
): SymmetryMap[] {
  const keepsSubgroup = subgroupTest(group, length);
  const symmetries = range(space.symmetries.length)
    .filter((index) => keepsSubgroup(space.symmetries[index].permutation));
  const canInvert = mayInvert && generatorsOf(space).every(keepsSubgroup);
  return (canInvert ? [false, true] : [false])
    .flatMap((inverts) =>
      symmetries.map((symmetry) => ({ symmetry, inverts }))
    );
}

/** Applies maps to words. A result is valid until the next call. */
export class WordMapper {
  readonly #forward: Permutation[];
  readonly #backward: Permutation[];
  readonly #inverse: Word;
  readonly #image: Word;

  constructor(space: Space, private readonly words: Words) {
    this.#forward = space.symmetries.map(({ permutation }) => permutation);
    this.#backward = this.#forward.map(invert);
    this.#inverse = words.solved.slice();
    this.#image = words.solved.slice();
  }

  apply(word: Word, { symmetry, inverts }: SymmetryMap): Word {
    const source = inverts ? this.words.invert(word, this.#inverse) : word;
    const [s, back] = [this.#forward[symmetry], this.#backward[symmetry]];
    return this.words.conjugate(source, s, back, this.#image);
  }

  undo(word: Word, { symmetry, inverts }: SymmetryMap): Word {
    const source = inverts ? this.words.invert(word, this.#inverse) : word;
    const [s, back] = [this.#forward[symmetry], this.#backward[symmetry]];
    return this.words.conjugate(source, back, s, this.#image);
  }
}

import { range, sum } from "../../arrays.ts";
import type { Permutation } from "../../group/permutation.ts";
import { joinBlocks } from "../../layers/packed.ts";
import { RecordSorter } from "../../layers/record_sorter.ts";
import type { LetterGroup } from "../../space/group.ts";
import type { CosetLayout, Digit } from "../cosets/coset_layout.ts";

/** A letter that the earlier ones do not force. */
interface FreeLetter {
  /** What takes the chain one level down, for each point of the level's orbit. */
  steps: { point: number; transversal: Permutation }[];
  /** Places in `CosetLayout.lehmerDigits`, or −1. */
  slotDigit: number;
  orientationDigit: number;
  /** The element after this letter has been chosen. */
  element: Permutation;
}

/** Turns the clear bits of a dense coset back into words. */
export class UnvisitedWords {
  readonly #letters: FreeLetter[];
  /** By digit: its place value in the index, and its value now. */
  readonly #places: number[] = [];
  readonly #values: Int32Array;
  /** By point of the chain: its orientation, and its free slot number. */
  readonly #orientations: Uint16Array;
  #slotNumbers: Uint16Array = new Uint16Array(0);
  /** By digit, the places of the digits that it does not count. */
  readonly #earlier: number[][];

  constructor(
    private readonly group: LetterGroup,
    private readonly layout: CosetLayout,
  ) {
    const { chain, codec, words } = group;
    const digits = layout.lehmerDigits;
    const placeOf = (column: number, part: Digit["part"]): number =>
      digits.findIndex((d) => d.column === column && d.part === part);
    this.#letters = range(codec.letters.length).slice(layout.length)
      .filter((letter) => chain.levels[letter].orbit.length > 1)
      .map((letter) => {
        const { piece, part } = codec.letters[letter];
        const column = layout.pieces.indexOf(piece);
        return {
          steps: [...chain.levels[letter].transversal]
            .map(([point, transversal]) => ({ point, transversal })),
          slotDigit: part === "orientation" ? -1 : placeOf(column, "slot"),
          orientationDigit: part === "slot"
            ? -1
            : placeOf(column, "orientation"),
          element: new Uint16Array(chain.degree),
        };
      });
    let binPlace = 1;
    for (const bin of layout.indexBins) {
      bin.digits.forEach((digit, at) => {
        this.#places[digits.indexOf(digit)] = binPlace * bin.weights[at];
      });
      binPlace *= bin.radix;
    }
    this.#values = new Int32Array(digits.length);
    this.#earlier = digits.map((d) => d.earlier.map((c) => placeOf(c, "slot")));
    this.#orientations = words.orientationOf;
  }

  /** The stored words, ascending. There must be `count` of them. */
  list(coset: Permutation, visited: Uint32Array, count: number): Uint32Array {
    const { codec, words } = this.group;
    const bySlot = this.layout.freeSlotNumbers(this.group.wordOf(coset));
    const byPoint = words.slotOf.map((slot) => bySlot[slot]);
    this.#slotNumbers = Uint16Array.from([...byPoint, ...bySlot]);
    const sorter = new RecordSorter(codec.limbs, count);
    const word = words.solved.slice();
    for (let cell = 0; cell < visited.length && count > 0; cell++) {
      for (let clear = ~visited[cell]; clear !== 0; clear &= clear - 1) {
        const index = 32 * cell + 31 - Math.clz32(clear & -clear);
        const element = index < this.layout.indices &&
          this.#elementAt(coset, index);
        if (!element) continue;
        for (let piece = 0; piece < word.length; piece++) {
          word[piece] = element[words.solved[piece]];
        }
        codec.pack(word, sorter.records, sorter.count++ * sorter.stride);
      }
    }
    if (sorter.count !== count) {
      throw new RangeError(`${sorter.count} words are unvisited, not ${count}`);
    }
    const blocks = [...sorter.drain()];
    const distinct = sum(blocks.map(({ lastMoves }) => lastMoves.length));
    return joinBlocks(blocks, distinct, codec.limbs).packed;
  }

  /** Undoes the Lehmer code: a slot digit counts only the slots still free. */
  #decode(index: number): void {
    const digits = this.layout.lehmerDigits;
    const values = this.#values;
    for (let at = 0; at < digits.length; at++) {
      values[at] = Math.floor(index / this.#places[at]) % digits[at].radix;
    }
    for (let at = 0; at < digits.length; at++) {
      const earlier = this.#earlier[at];
      const digit = values[at];
      for (let skipped = -1; values[at] !== digit + skipped;) {
        if (skipped >= 0) values[at] = digit + skipped;
        skipped = 0;
        for (const other of earlier) if (values[other] <= values[at]) skipped++;
      }
    }
  }

  /** Null if the group has no word with this index. */
  #elementAt(coset: Permutation, index: number): Permutation | null {
    this.#decode(index);
    let element = coset;
    for (const letter of this.#letters) {
      const transversal = this.#stepTo(letter, element);
      if (!transversal) return null;
      const next = letter.element;
      for (let point = 0; point < next.length; point++) {
        next[point] = element[transversal[point]];
      }
      element = next;
    }
    return element;
  }

  #stepTo(letter: FreeLetter, element: Permutation): Permutation | null {
    const { steps, slotDigit, orientationDigit } = letter;
    const values = this.#values;
    for (const { point, transversal } of steps) {
      const image = element[point];
      const hasSlot = slotDigit < 0 ||
        this.#slotNumbers[image] === values[slotDigit];
      const hasOrientation = orientationDigit < 0 ||
        this.#orientations[image] === values[orientationDigit];
      if (hasSlot && hasOrientation) return transversal;
    }
    return null;
  }
}

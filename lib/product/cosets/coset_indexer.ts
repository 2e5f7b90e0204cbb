import type { Word } from "../../space/words.ts";
import type { Bin, CosetLayout } from "./coset_layout.ts";

/** Numbers the words of a coset, one at a time, as the vector kernels do. */
export class CosetIndexer {
  /** By column, the free slot number and orientation of the word last read. */
  readonly #slots: Int32Array;
  readonly #orientations: Int32Array;
  #slotNumbers: Uint16Array = new Uint16Array(0);

  constructor(private readonly layout: CosetLayout) {
    this.#slots = new Int32Array(layout.pieces.length);
    this.#orientations = new Int32Array(layout.pieces.length);
  }

  enter(coset: Word): void {
    this.#slotNumbers = this.layout.freeSlotNumbers(coset);
  }

  /** Only the pieces outside the prefix are looked at. */
  read(word: Word): void {
    const { pieces, words: { slotOf, orientationOf } } = this.layout;
    for (let column = 0; column < pieces.length; column++) {
      const point = word[pieces[column]];
      this.#slots[column] = this.#slotNumbers[slotOf[point]];
      this.#orientations[column] = orientationOf[point];
    }
  }

  /** One bin of the word last read. */
  valueOf({ digits, weights }: Bin): number {
    const slots = this.#slots;
    let value = 0;
    for (let at = 0; at < digits.length; at++) {
      const { column, part, earlier } = digits[at];
      let digit = part === "slot" ? slots[column] : this.#orientations[column];
      for (let other = 0; other < earlier.length; other++) {
        digit -= (slots[earlier[other]] - slots[column]) >>> 31;
      }
      value += digit * weights[at];
    }
    return value;
  }

  indexOf(word: Word): number {
    const bins = this.layout.indexBins;
    this.read(word);
    let index = 0;
    for (let bin = bins.length - 1; bin >= 0; bin--) {
      index = index * bins[bin].radix + this.valueOf(bins[bin]);
    }
    return index;
  }
}

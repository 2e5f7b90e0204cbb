import { range } from "../../arrays.ts";
import type { Codec } from "../../space/codec.ts";
import type { Codes, LetterCodes } from "./letter_codes.ts";

/** So many words are written together, a letter at a time, while in cache. */
const BATCH_WORDS = 1024;

/** What one stored letter adds to a column. */
interface Contribution {
  column: number;
  limb: number;
  shift: number;
  mask: number;
  /** By the letter's value. */
  codes: Uint16Array;
  /** An orientation is added to the slot that an earlier letter wrote. */
  keeps: number;
}

function contributions(
  codec: Codec,
  codes: LetterCodes,
  pieces: readonly number[],
): Contribution[] {
  const { words } = codec;
  return codec.letters.filter(({ piece }) => pieces.includes(piece))
    .map(({ piece, part, alphabet, limb, shift, mask }) => {
      const orbit = words.orbitOf[piece];
      const step = part === "orientation" ? words.orbits[orbit].size : 1;
      const table = Uint16Array.from(
        range(alphabet),
        (value) => codes.codeOf[words.firstPoint[orbit] + step * value],
      );
      const keeps = part === "orientation" ? 0xffff : 0;
      const column = pieces.indexOf(piece);
      return { column, limb, shift, mask, codes: table, keeps };
    });
}

/** Unpacks stored words into columns, one for each piece. */
export class ColumnWriter {
  readonly #contributions: Contribution[];
  readonly #sources = new Int32Array(BATCH_WORDS);
  readonly #addresses = new Uint32Array(BATCH_WORDS);
  readonly #strides = new Uint32Array(BATCH_WORDS);
  #count = 0;

  constructor(
    private readonly codec: Codec,
    codes: LetterCodes,
    pieces: readonly number[],
    private readonly target: Codes,
  ) {
    this.#contributions = contributions(codec, codes, pieces);
  }

  /**
   * Column c of a word goes to `address + c × stride`. Call `flush` before the
   * columns are read, and before another block is written.
   */
  write(
    packed: Uint32Array,
    word: number,
    address: number,
    stride: number,
  ): void {
    this.#sources[this.#count] = word * this.codec.limbs;
    this.#addresses[this.#count] = address;
    this.#strides[this.#count] = stride;
    if (++this.#count === BATCH_WORDS) this.flush(packed);
  }

  flush(packed: Uint32Array): void {
    const { target } = this;
    const sources = this.#sources;
    const addresses = this.#addresses;
    const strides = this.#strides;
    const count = this.#count;
    for (const contribution of this.#contributions) {
      const { column, limb, shift, mask, codes, keeps } = contribution;
      for (let word = 0; word < count; word++) {
        const at = addresses[word] + column * strides[word];
        const code = codes[(packed[sources[word] + limb] >>> shift) & mask];
        target[at] = keeps === 0 ? code : target[at] + code;
      }
    }
    this.#count = 0;
  }
}

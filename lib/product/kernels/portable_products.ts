import type { Word } from "../../space/words.ts";
import type { Codes } from "../pairing/letter_codes.ts";
import { MAX_PRODUCTS, STRIP_FIELDS } from "../pairing/strips.ts";
import type { KernelSetup } from "./kernel.ts";

/** Forms products one letter at a time. It fits any puzzle. */
export class PortableProducts {
  readonly #sigmas: Codes;
  /** By column, then by code. */
  readonly #pointOf: Uint16Array[];
  readonly #tau: Word;
  readonly #product: Word;

  constructor(
    private readonly setup: KernelSetup,
    readonly strips: Uint32Array = new Uint32Array(STRIP_FIELDS * MAX_PRODUCTS),
    readonly taus: Codes = setup.codes.allocate(
      setup.multipliers * setup.layout.words.pieceCount,
    ),
  ) {
    const { layout: { words, pieces }, codes, ranges } = setup;
    this.#sigmas = codes.viewOf(ranges);
    this.#pointOf = pieces.map((piece) => codes.pointOf[words.orbitOf[piece]]);
    this.#tau = words.solved.slice();
    this.#product = words.solved.slice();
  }

  enter(coset: Word): void {
    this.#product.set(coset);
  }

  /** Calls `visit` with every product of the list. The word is reused. */
  forEach(stripCount: number, visit: (product: Word) => void): void {
    for (let strip = 0; strip < stripCount; strip++) {
      this.select(strip);
      const words = this.strips[STRIP_FIELDS * strip + 2];
      for (let word = 0; word < words; word++) visit(this.at(strip, word));
    }
  }

  /** Reads a strip's τ. */
  select(strip: number): void {
    const { codes: { pointOf }, layout: { words: { orbitOf } } } = this.setup;
    const tau = this.#tau;
    const row = this.strips[STRIP_FIELDS * strip + 3] * tau.length;
    for (let piece = 0; piece < tau.length; piece++) {
      tau[piece] = pointOf[orbitOf[piece]][this.taus[row + piece]];
    }
  }

  /** One product of the selected strip. The word is reused. */
  at(strip: number, word: number): Word {
    const { pieces, words } = this.setup.layout;
    const address = this.strips[STRIP_FIELDS * strip] + word;
    const stride = this.strips[STRIP_FIELDS * strip + 1];
    for (let column = 0; column < pieces.length; column++) {
      const code = this.#sigmas[address + column * stride];
      const point = this.#pointOf[column][code];
      this.#product[pieces[column]] = words.image(this.#tau, point);
    }
    return this.#product;
  }
}

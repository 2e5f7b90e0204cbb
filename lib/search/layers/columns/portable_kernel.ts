import type { ColumnKernel, ColumnSizes, Conjugates, Table } from "./kernel.ts";
import { PortableNarrowing } from "./portable_narrowing.ts";

/** The vector kernel's twin, which also takes letters beyond a byte. */
export class PortableColumns implements ColumnKernel {
  readonly letters: Uint16Array;
  readonly limbs: Uint32Array;
  readonly #narrowing?: PortableNarrowing;

  constructor(sizes: ColumnSizes, conjugates?: Conjugates) {
    this.letters = new Uint16Array(sizes.letters);
    this.limbs = new Uint32Array(sizes.limbs);
    this.#narrowing = conjugates &&
      new PortableNarrowing(conjugates, this.letters);
  }

  lookUp(to: number, from: number, { start }: Table, lanes: number): void {
    const { letters } = this;
    for (let lane = 0; lane < lanes; lane++) {
      letters[to + lane] = letters[start + letters[from + lane]];
    }
  }

  order(low: number, high: number, lanes: number): void {
    const { letters } = this;
    for (let lane = 0; lane < lanes; lane++) {
      const first = letters[low + lane];
      const second = letters[high + lane];
      letters[low + lane] = Math.min(first, second);
      letters[high + lane] = Math.max(first, second);
    }
  }

  takeLeast(lanes: number): void {
    for (let lane = 0; lane < lanes; lane++) this.#narrowing!.takeLeast(lane);
  }

  deposit(limb: number, from: number, shift: number, lanes: number): void {
    const { letters, limbs } = this;
    for (let lane = 0; lane < lanes; lane++) {
      limbs[limb + lane] |= letters[from + lane] << shift;
    }
  }
}

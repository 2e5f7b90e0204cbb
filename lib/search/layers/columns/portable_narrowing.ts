/** `ColumnKernel.takeLeast`, a word at a time. */
import type { Conjugates, Kind } from "./kernel.ts";

/** Above every letter. */
const BEYOND = 2 ** 16;

export class PortableNarrowing {
  /** By piece, its kind if it is the first of one. */
  readonly #opened: (Kind | undefined)[];
  /** By symmetry, its conjugate so far. */
  readonly #made: Uint16Array[];
  /** The symmetries that are still in the running. */
  readonly #runners: Int32Array;

  constructor(
    private readonly conjugates: Conjugates,
    private readonly letters: Uint16Array,
  ) {
    const { kinds, sources, least } = conjugates;
    this.#opened = least.map(() => undefined);
    for (const kind of kinds) this.#opened[kind.pieces[0]] = kind;
    this.#made = sources.map(() => new Uint16Array(least.length));
    this.#runners = new Int32Array(sources.length);
  }

  takeLeast(lane: number): void {
    const { letters, conjugates: { least, fixing } } = this;
    const runners = this.#runners;
    let count = runners.length;
    for (let symmetry = 0; symmetry < count; symmetry++) {
      runners[symmetry] = symmetry;
    }
    for (let piece = 0; piece < least.length; piece++) {
      const kind = this.#opened[piece];
      let best = BEYOND;
      let kept = 0;
      for (let at = 0; at < count; at++) {
        const symmetry = runners[at];
        if (kind) this.#makeKind(kind, symmetry, lane);
        const letter = this.#made[symmetry][piece];
        if (letter > best) continue;
        if (letter < best) kept = 0;
        best = letter;
        runners[kept++] = symmetry;
      }
      letters[least[piece] + lane] = best;
      count = kept;
    }
    letters[fixing + lane] = count;
  }

  /** Makes a conjugate's letters for a whole kind, in order. */
  #makeKind(
    { pieces, fromSortKey }: Kind,
    symmetry: number,
    lane: number,
  ): void {
    const { letters } = this;
    const { columns, tables } = this.conjugates.sources[symmetry];
    const made = this.#made[symmetry];
    for (let rank = 0; rank < pieces.length; rank++) {
      const piece = pieces[rank];
      const key = letters[tables[piece] + letters[columns[piece] + lane]];
      let at = rank;
      for (; at > 0 && made[pieces[at - 1]] > key; at--) {
        made[pieces[at]] = made[pieces[at - 1]];
      }
      made[pieces[at]] = key;
    }
    if (!fromSortKey) return;
    for (const piece of pieces) {
      made[piece] = letters[fromSortKey.start + made[piece]];
    }
  }
}

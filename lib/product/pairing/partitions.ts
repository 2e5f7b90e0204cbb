import { range } from "../../arrays.ts";
import type { Word } from "../../space/words.ts";
import type { PrefixIndex } from "../cosets/prefix_index.ts";
import type { LetterCodes } from "./letter_codes.ts";
import type { Multipliers, Piece } from "./multipliers.ts";

/**
 * Bryan's pointer partitions. σ × τ is in the coset of c exactly when σ has the
 * prefix of c × τ⁻¹, so each τ meets one range of S. T itself never moves: its
 * row numbers are grouped by that range.
 */
export class Partitions {
  /** Pairs of a row of T and the rank of its range. */
  rows: Int32Array;
  ranks: Int32Array;
  count = 0;
  #spareRows: Int32Array;
  #spareRanks: Int32Array;
  #starts?: Int32Array;
  /** By level, orientation of the coset's piece and code of τ⁻¹: σ's letter. */
  readonly #letterTables: Uint16Array[][];

  constructor(
    private readonly index: PrefixIndex,
    private readonly multipliers: Multipliers,
    codes: LetterCodes,
  ) {
    const { words, codec } = index.group;
    [this.rows, this.ranks, this.#spareRows, this.#spareRanks] = range(4)
      .map(() => new Int32Array(multipliers.capacity));
    this.#letterTables = index.levels.map(({ letter }) => {
      const { piece, valueOf } = codec.letters[letter];
      const orbit = words.orbitOf[piece];
      return range(words.orbits[orbit].orientations).map((turn) =>
        codes.pointOf[orbit].map((point) => {
          const orientation = words.orientationOf[point] + turn;
          return valueOf[words.point(words.slotOf[point], orientation)];
        })
      );
    });
  }

  /** Pairs each τ of a piece with its range, in T's order. */
  pair(coset: Word, { from, to }: Piece): void {
    const { words, codec } = this.index.group;
    const { inverses, capacity } = this.multipliers;
    const { rows, ranks } = this;
    const count = this.count = to - from;
    for (let pair = 0; pair < count; pair++) rows[pair] = from + pair;
    ranks.fill(0, 0, count);
    this.index.levels.forEach(({ letter, radix, values, digits }, level) => {
      const point = coset[codec.letters[letter].piece];
      const letters = this.#letterTables[level][words.orientationOf[point]];
      const column = words.slotOf[point] * capacity + from;
      for (let pair = 0; pair < count; pair++) {
        const rank = ranks[pair];
        const value = letters[inverses[column + pair]];
        ranks[pair] = rank * radix + digits[rank * values + value];
      }
    });
  }

  /** Puts the pairs in the order of S, which is then read once, front to back. */
  group(): void {
    const { rows, ranks, count } = this;
    const [groupedRows, groupedRanks] = [this.#spareRows, this.#spareRanks];
    const starts = this.#starts ??= new Int32Array(this.index.count + 1);
    starts.fill(0);
    for (let pair = 0; pair < count; pair++) starts[ranks[pair] + 1]++;
    for (let rank = 1; rank < starts.length; rank++) {
      starts[rank] += starts[rank - 1];
    }
    for (let pair = 0; pair < count; pair++) {
      const place = starts[ranks[pair]]++;
      groupedRows[place] = rows[pair];
      groupedRanks[place] = ranks[pair];
    }
    [this.#spareRows, this.#spareRanks] = [rows, ranks];
    [this.rows, this.ranks] = [groupedRows, groupedRanks];
  }
}

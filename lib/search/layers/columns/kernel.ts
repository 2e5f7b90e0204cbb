/**
 * Works on many words at once. A *column* holds one letter of each, a *lane* is
 * one word's place in every column, and a *limb column* holds one packed limb of
 * each. Columns and tables are named by where they start in `letters`, and limb
 * columns by where they start in `limbs`.
 *
 * Each step covers the first `lanes` lanes, and may spoil the rest of a column.
 * The vector and portable kernels agree on those that it covers.
 */
export interface ColumnKernel {
  readonly letters: Uint8Array | Uint16Array;
  readonly limbs: Uint32Array;

  /** Replaces each letter by a table's entry. `to` may be `from`. */
  lookUp(to: number, from: number, table: Table, lanes: number): void;
  /** Leaves the lesser of each lane's two letters in `low`, the other in `high`. */
  order(low: number, high: number, lanes: number): void;
  /**
   * Writes each word's least conjugate, by *narrowing*: each letter in turn rules
   * out the symmetries that make it greater. The kernel must have `Conjugates`.
   */
  takeLeast(lanes: number): void;
  /** Adds letters to a limb column, so many bits up. */
  deposit(limb: number, from: number, shift: number, lanes: number): void;
}

export interface Table {
  start: number;
  /** Letters are below this. */
  length: number;
}

/** What a kernel must have room for. Each column and table takes whole vectors. */
export interface ColumnSizes {
  letters: number;
  limbs: number;
  /** The lengths of the tables. */
  alphabets: readonly number[];
}

/** Pieces that look alike, or one that has no twin. */
export interface Kind {
  /** Ascending. */
  pieces: readonly number[];
  alphabet: number;
  /** From the keys by which the pieces are sorted to their letters, if those differ. */
  fromSortKey: Table | null;
}

/** How a word's conjugates are made, and where the least goes. */
export interface Conjugates {
  kinds: readonly Kind[];
  /** By symmetry and then by piece: the column that decides it, and the table. */
  sources: readonly { columns: Int32Array; tables: Int32Array }[];
  /** By piece, the column for the least conjugate's letter. */
  least: readonly number[];
  /** The column for how many symmetries give that conjugate. */
  fixing: number;
}

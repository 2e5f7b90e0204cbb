/**
 * What moves and symmetries do to letters, as tables. A column holds a piece's
 * whole letter: its point, counted from the first of its orbit.
 */
import { remembered } from "../../../base/memo.ts";
import { wholeVectors } from "../../../base/wasm/instructions.ts";
import { invert, type Permutation } from "../../../model/group/permutation.ts";
import type { Letter } from "../../../model/space/codec.ts";
import type { Words } from "../../../model/space/words.ts";
import type { Table } from "./kernel.ts";

/** A new word's letters, each by a table from the same piece's letter in the old. */
export interface Mapping {
  /** By piece. */
  tableIndices: Uint16Array;
  tables: Table[];
}

/** The same, but each letter comes from another piece's. */
export interface Conjugation extends Mapping {
  /** By piece. */
  sources: Uint16Array;
}

/** Collects the tables that a kernel is to hold, from its first letter on. */
export class Tables {
  /** Where the next table, or the first column, can start. */
  end = 0;
  readonly #entries = new Map<Table, Uint16Array>();
  readonly #named = new Map<string, Table>();
  /** By piece: pieces of one shape share their tables. */
  readonly #shapes: Uint16Array;
  /** By shape, a piece that has it. */
  readonly #examples: number[] = [];
  readonly #hasTwin: Uint8Array;

  constructor(private readonly words: Words) {
    const { orbitOf, kinds, solved } = words;
    this.#hasTwin = new Uint8Array(words.pieceCount);
    for (const kind of kinds.filter(({ length }) => length > 1)) {
      for (const piece of kind) this.#hasTwin[piece] = 1;
    }
    const shapes = new Map<string, number>();
    this.#shapes = solved.map((_, piece) => {
      const modulus = words.modulusOf(piece);
      const shape = `${orbitOf[piece]} ${modulus} ${this.#hasSortKey(piece)}`;
      if (!shapes.has(shape)) shapes.set(shape, this.#examples.push(piece) - 1);
      return shapes.get(shape)!;
    });
  }

  get alphabets(): number[] {
    return [...new Set(this.#entries.keys().map(({ length }) => length))];
  }

  copyTo(letters: Uint8Array | Uint16Array): void {
    for (const [{ start }, entries] of this.#entries) {
      letters.set(entries, start);
    }
  }

  /** It gives sort keys where `fromSortKey` has a table. */
  ofMove(move: Permutation): Mapping {
    const tables = this.#examples.map((piece) =>
      this.#add(piece, (point) => this.#keyOf(piece, move[point]))
    );
    return { tableIndices: this.#shapes, tables };
  }

  /** As `ofMove`, for conjugation. */
  ofSymmetry(symmetry: Permutation): Conjugation {
    const { words } = this;
    const inverse = invert(symmetry);
    const sources = words.solved.map((home) => words.slotOf[inverse[home]]);
    const tables: Table[] = [];
    const indices = new Map<number, number>();
    const tableIndices = words.solved.map((home, piece) => {
      const turn = words.orientationOf[inverse[home]];
      const key = turn * this.#examples.length + this.#shapes[piece];
      if (indices.has(key)) return indices.get(key)!;
      indices.set(key, tables.length);
      const table = this.#add(sources[piece], (point) => {
        const orientation = words.orientationOf[point] + turn;
        const turned = words.point(words.slotOf[point], orientation);
        return this.#keyOf(piece, symmetry[turned]);
      });
      return tables.push(table) - 1;
    });
    return { sources, tableIndices, tables };
  }

  /** From a piece's sort key to its letter; null if they are the same. */
  fromSortKey(piece: number): Table | null {
    if (!this.#hasSortKey(piece)) return null;
    const { orbits, orbitOf, firstPoint } = this.words;
    const { size, orientations } = orbits[orbitOf[piece]];
    return this.#shared(`key ${orbitOf[piece]}`, piece, (point) => {
      const key = point - firstPoint[orbitOf[piece]];
      return Math.floor(key / orientations) + size * (key % orientations);
    });
  }

  /** From a whole letter to a stored part of it; null if it is stored whole. */
  ofLetter({ piece, part, valueOf }: Letter): Table | null {
    if (part === "whole") return null;
    const name = `${part} ${this.words.orbitOf[piece]}`;
    return this.#shared(name, piece, (point) => valueOf[point]);
  }

  /** 1 where a piece is in one of the slots, and otherwise 0. */
  ofSlots(piece: number, slots: readonly number[]): Table {
    const { slotOf } = this.words;
    const isThere = (point: number): number => +slots.includes(slotOf[point]);
    return this.#shared(`slots ${slots}`, piece, isThere);
  }

  /** Pieces that look alike are put in slot order, but letters ascend by turn. */
  #hasSortKey(piece: number): boolean {
    return this.#hasTwin[piece] === 1 && this.words.modulusOf(piece) > 1;
  }

  #keyOf(piece: number, point: number): number {
    const { words } = this;
    const orbit = words.orbitOf[piece];
    const { size, orientations } = words.orbits[orbit];
    const slot = words.slotOf[point] - words.firstPiece[orbit];
    const turn = words.orientationOf[point] % words.modulusOf(piece);
    return this.#hasSortKey(piece)
      ? slot * orientations + turn
      : slot + size * turn;
  }

  #shared(
    name: string,
    piece: number,
    entry: (point: number) => number,
  ): Table {
    return remembered(this.#named, name, () => this.#add(piece, entry));
  }

  /** A table over the points of a piece's orbit. */
  #add(piece: number, entry: (point: number) => number): Table {
    const { orbits, orbitOf, firstPoint } = this.words;
    const { size, orientations } = orbits[orbitOf[piece]];
    const table = { start: this.end, length: size * orientations };
    const entries = new Uint16Array(table.length);
    for (let letter = 0; letter < entries.length; letter++) {
      entries[letter] = entry(firstPoint[orbitOf[piece]] + letter);
    }
    this.#entries.set(table, entries);
    this.end += wholeVectors(table.length);
    return table;
  }
}

/** A batch of words in columns, and the arithmetic of `Words` on all of them. */
import { clamp, range } from "../../../base/arrays.ts";
import type { KernelKind } from "../../../base/stage.ts";
import { LANES, wholeVectors } from "../../../base/wasm/instructions.ts";
import { identity } from "../../../model/group/permutation.ts";
import type { Codec } from "../../../model/space/codec.ts";
import type { Space } from "../../../model/space/space.ts";
import type { Word } from "../../../model/space/words.ts";
import type { ColumnKernel, Conjugates, Table } from "./kernel.ts";
import { PortableColumns } from "./portable_kernel.ts";
import { sortingNetwork } from "./sorting_network.ts";
import { type Conjugation, type Mapping, Tables } from "./tables.ts";
import { MAX_VECTOR_ALPHABET, vectorColumns } from "./vector_kernel.ts";

/** One word's columns hold about so many letters, so that a batch stays in cache. */
const BATCH_LETTERS = 2 ** 15;
/** Columns a power of 2 apart would compete for the same lines of the cache. */
const MAX_LANES = 976;

/** The words that a batch holds, each a column for every piece. */
const [SOURCE, MOVED, LEAST] = range(3);
const WORDS_HELD = 3;

/** Whether the vector kernel can take a space's letters. */
export function fitsVectors({ orbits }: Pick<Space, "orbits">): boolean {
  return orbits.every(({ size, orientations }) =>
    size * orientations <= MAX_VECTOR_ALPHABET
  );
}

/** For each piece that some slot bars, a table that marks those slots. */
function barsOf(space: Space, tables: Tables): [piece: number, Table][] {
  const placings = space.illegal
    .flatMap(({ slot, pieces }) => pieces.map((piece) => ({ piece, slot })));
  const byPiece = Map.groupBy(placings, ({ piece }) => piece);
  return [...byPiece].map(([piece, barred]) => {
    const slots = barred.map(({ slot }) => slot);
    return [piece, tables.ofSlots(piece, slots)];
  });
}

/** The states must be plain. Call `load`, and then the rest in order for each move. */
export class WordColumns {
  /** The most words in a batch. */
  readonly capacity: number;
  readonly kernel: ColumnKernel;
  /** After `move`, a column that is not 0 where the word is illegal. */
  readonly illegal: number;
  /** After `takeLeast`, the column of how many symmetries fix each word. */
  readonly fixing: number;
  readonly #scratch: number;
  readonly #firstColumn: number;
  /** Pieces that only fill the gaps are left out, unless they are needed. */
  readonly #pieces: number[];
  readonly #hasFillers: boolean;
  /** The last is no move at all. */
  readonly #moves: Mapping[];
  readonly #hasConjugates: boolean;
  /** Pairs of pieces to put in order, which sorts those that look alike. */
  readonly #network: number[];
  readonly #sortKeys: [piece: number, Table][];
  readonly #bars: [piece: number, Table][];
  readonly #parts: (Table | null)[];
  readonly #word: Word;
  #lanes = 0;
  #result = MOVED;

  /** @param conjugates Whether `takeLeast` will be called. */
  constructor(
    space: Space,
    private readonly codec: Codec,
    conjugates: boolean,
    kind: KernelKind,
  ) {
    const { words, letters, limbs } = codec;
    const tables = new Tables(words);
    const symmetries = conjugates ? space.symmetries : [];
    const conjugations = symmetries.map((s) =>
      tables.ofSymmetry(s.permutation)
    );
    this.#moves = [
      ...space.moves.map(({ permutation }) => tables.ofMove(permutation)),
      tables.ofMove(identity(words.pointCount)),
    ];
    this.#bars = barsOf(space, tables);
    this.#parts = letters.map((letter) => tables.ofLetter(letter));

    const stored = new Set(letters.map(({ piece }) => piece));
    this.#hasConjugates = symmetries.length > 1;
    const needsAll = this.#hasConjugates ||
      this.#bars.some(([piece]) => !stored.has(piece));
    const kinds = words.kinds.filter(([one]) => needsAll || stored.has(one));
    this.#pieces = kinds.flat().sort((a, b) => a - b);
    this.#hasFillers = this.#pieces.length > stored.size;
    this.#network = kinds.flatMap((alike) =>
      sortingNetwork(alike.length).map((place) => alike[place])
    );
    this.#sortKeys = this.#pieces.flatMap((piece): [number, Table][] => {
      const table = tables.fromSortKey(piece);
      return table ? [[piece, table]] : [];
    });

    const lanes = wholeVectors(BATCH_LETTERS / words.pieceCount);
    this.capacity = clamp(lanes, LANES, MAX_LANES);
    const [illegal, fixing, scratch, firstColumn] = range(4)
      .map((column) => tables.end + column * this.capacity);
    this.illegal = illegal;
    this.fixing = fixing;
    this.#scratch = scratch;
    this.#firstColumn = firstColumn;
    const sizes = {
      letters: this.#column(WORDS_HELD, 0),
      limbs: limbs * this.capacity,
      alphabets: tables.alphabets,
    };
    const described = this.#hasConjugates
      ? this.#describe(conjugations, tables)
      : undefined;
    this.kernel = kind === "simd" && fitsVectors(space)
      ? vectorColumns(sizes, described)
      : new PortableColumns(sizes, described);
    tables.copyTo(this.kernel.letters);
    this.#word = words.solved.slice();
  }

  /** Takes packed words as the batch. */
  load(packed: Uint32Array): void {
    this.#lanes = packed.length / this.codec.limbs;
    if (this.#hasFillers) this.#loadByWord(packed);
    else this.#loadByLetter(packed);
  }

  /** Applies a move to the words that were loaded; -1 leaves them as they are. */
  move(move: number): void {
    const { kernel, illegal } = this;
    this.#apply(this.#moves.at(move)!);
    this.#result = MOVED;
    kernel.letters.fill(0, illegal, illegal + this.#lanes);
    for (const [piece, table] of this.#bars) {
      const column = this.#column(MOVED, piece);
      kernel.lookUp(this.#scratch, column, table, this.#lanes);
      kernel.order(this.#scratch, illegal, this.#lanes);
    }
  }

  /** Replaces each moved word by the least of its conjugates. */
  takeLeast(): void {
    const { kernel, fixing } = this;
    if (this.#hasConjugates) {
      kernel.takeLeast(this.#lanes);
      this.#result = LEAST;
    } else kernel.letters.fill(1, fixing, fixing + this.#lanes);
  }

  /** Packs the results: limb i of a lane is `kernel.limbs[i × capacity + lane]`. */
  pack(): void {
    const { kernel, capacity, codec: { letters } } = this;
    const lanes = this.#lanes;
    kernel.limbs.fill(0);
    for (let index = 0; index < letters.length; index++) {
      const { piece, limb, shift } = letters[index];
      const part = this.#parts[index];
      const whole = this.#column(this.#result, piece);
      if (part) kernel.lookUp(this.#scratch, whole, part, lanes);
      kernel.deposit(
        limb * capacity,
        part ? this.#scratch : whole,
        shift,
        lanes,
      );
    }
  }

  #column(word: number, piece: number): number {
    const index = word * this.codec.words.pieceCount + piece;
    return this.#firstColumn + index * this.capacity;
  }

  #describe(conjugations: readonly Conjugation[], tables: Tables): Conjugates {
    const { kinds, orbits, orbitOf } = this.codec.words;
    return {
      kinds: kinds.map((pieces) => {
        const { size, orientations } = orbits[orbitOf[pieces[0]]];
        const fromSortKey = tables.fromSortKey(pieces[0]);
        return { pieces, alphabet: size * orientations, fromSortKey };
      }),
      sources: conjugations.map(({ sources, tableIndices, tables }) => ({
        columns: Int32Array.from(sources, (from) => this.#column(MOVED, from)),
        tables: Int32Array.from(tableIndices, (index) => tables[index].start),
      })),
      least: this.#pieces.map((piece) => this.#column(LEAST, piece)),
      fixing: this.fixing,
    };
  }

  /** Makes the moved words, with the pieces that look alike back in order. */
  #apply({ tableIndices, tables }: Mapping): void {
    const { kernel } = this;
    const lanes = this.#lanes;
    for (const piece of this.#pieces) {
      const source = this.#column(SOURCE, piece);
      const table = tables[tableIndices[piece]];
      kernel.lookUp(this.#column(MOVED, piece), source, table, lanes);
    }
    const network = this.#network;
    for (let pair = 0; pair < network.length; pair += 2) {
      const low = this.#column(MOVED, network[pair]);
      kernel.order(low, this.#column(MOVED, network[pair + 1]), lanes);
    }
    for (const [piece, table] of this.#sortKeys) {
      const column = this.#column(MOVED, piece);
      kernel.lookUp(column, column, table, lanes);
    }
  }

  #loadByLetter(packed: Uint32Array): void {
    const { words, letters, limbs } = this.codec;
    const columns = this.kernel.letters;
    for (const { piece, part, limb, shift, mask } of letters) {
      const column = this.#column(SOURCE, piece);
      const end = column + this.#lanes;
      if (part !== "orientation") {
        for (let to = column, at = limb; to < end; to++, at += limbs) {
          columns[to] = (packed[at] >>> shift) & mask;
        }
        continue;
      }
      const { size } = words.orbits[words.orbitOf[piece]];
      for (let to = column, at = limb; to < end; to++, at += limbs) {
        columns[to] += size * ((packed[at] >>> shift) & mask);
      }
    }
  }

  #loadByWord(packed: Uint32Array): void {
    const { codec, kernel: { letters } } = this;
    const { firstPoint, orbitOf } = codec.words;
    for (let lane = 0; lane < this.#lanes; lane++) {
      const word = codec.unpack(packed, lane * codec.limbs, this.#word);
      for (let piece = 0; piece < word.length; piece++) {
        const letter = word[piece] - firstPoint[orbitOf[piece]];
        letters[this.#column(SOURCE, piece) + lane] = letter;
      }
    }
  }
}

/**
 * The backward step on the product kernel. A coset is the union of A × b for one
 * small subgroup A, so its words are products. So are their neighbours in the
 * representative: s(a × b × m)s⁻¹ = sas⁻¹ × s(bm)s⁻¹.
 */
import { range } from "../../arrays.ts";
import type { Permutation } from "../../group/permutation.ts";
import type { SymmetryMap } from "../../space/fixed_points.ts";
import type { LetterGroup } from "../../space/group.ts";
import type { Space } from "../../space/space.ts";
import type { Word } from "../../space/words.ts";
import { createMemory } from "../../wasm/module.ts";
import type { CosetLayout } from "../cosets/coset_layout.ts";
import { WordMapper } from "../cosets/coset_maps.ts";
import { INDEX_BYTES, indexSink } from "../kernels/vector_bits.ts";
import { LANES, VectorFrame } from "../kernels/vector_frame.ts";
import { defineMultiply, reserveBuffer } from "../kernels/vector_products.ts";
import { LetterCodes } from "../pairing/letter_codes.ts";
import { MAX_PRODUCTS } from "../pairing/strips.ts";
import type { BackwardStep, Neighbour } from "./step.ts";

/** Large enough that each b is worth its set-up; small enough for the cache. */
const MAX_SUBGROUP = 2 ** 15;

const IDENTITY: SymmetryMap = { symmetry: 0, inverts: false };

export class VectorStep implements BackwardStep {
  /** A is the chain's subgroup at this level. */
  readonly #level: number;
  readonly #members: Word[];
  readonly #codes: LetterCodes;
  readonly #mapper: WordMapper;
  readonly #frame: VectorFrame;
  readonly #neededColumns: number[];
  /** By symmetry, the columns of A's conjugate. */
  readonly #conjugates: Uint8Array[] = [];
  /** What the kernel reads: a window of gathered columns, then A's own. */
  readonly #sigmas: Uint8Array;
  readonly #strips: Uint32Array;
  readonly #tau: Uint8Array;
  readonly #indices: Uint32Array;
  readonly #multiply: (stripCount: number) => void;
  /** The words of A × b that are not settled: their a, and their own index. */
  readonly #pending: Uint16Array;
  readonly #ownIndices: Uint32Array;

  constructor(
    space: Space,
    private readonly group: LetterGroup,
    private readonly layout: CosetLayout,
  ) {
    const { chain, codec: { letters: { length } }, words } = group;
    this.#level = range(length + 1).find((level) =>
      level >= layout.length && chain.index(level, length) <= MAX_SUBGROUP
    )!;
    this.#members = [...group.cosets(this.#level, length)]
      .map((element) => group.wordOf(element));
    this.#codes = new LetterCodes(words);
    this.#mapper = new WordMapper(space, words);
    this.#neededColumns = [
      ...new Set(layout.lehmerDigits.map((d) => d.column)),
    ];
    this.#pending = new Uint16Array(this.#members.length);
    this.#ownIndices = new Uint32Array(this.#members.length);

    const own = this.#columnsFor(IDENTITY);
    const ranges = createMemory(this.#windowCodes + own.length + LANES);
    this.#sigmas = new Uint8Array(ranges.buffer);
    this.#sigmas.set(own, this.#windowCodes);
    const frame = this.#frame = new VectorFrame(
      { layout, codes: this.#codes, ranges, multipliers: 1 },
    );
    const output = reserveBuffer(frame, INDEX_BYTES);
    const compiled = frame.compile([
      defineMultiply("multiply", frame, indexSink(frame), output),
    ]);
    this.#strips = compiled.strips;
    this.#tau = compiled.taus;
    this.#indices = new Uint32Array(compiled.buffer, output, MAX_PRODUCTS);
    this.#multiply = compiled.exports.multiply;
  }

  settle(
    coset: Permutation,
    visited: Uint32Array,
    neighbours: readonly Neighbour[],
  ): number {
    const { group, layout } = this;
    const moved = group.words.solved.slice();
    const ownSlots = layout.freeSlotNumbers(group.wordOf(coset));
    const slots = neighbours.map((to) => layout.freeSlotNumbers(to.coset));
    let settled = 0;
    for (const element of group.cosets(layout.length, this.#level, coset)) {
      const b = group.wordOf(element);
      this.#choose(b, ownSlots);
      let pending = this.#listUnvisited(visited);
      settled += pending;
      for (let at = 0; at < neighbours.length && pending > 0; at++) {
        const to = neighbours[at];
        group.words.apply(b, to.move, moved);
        this.#choose(this.#mapper.undo(moved, to.map), slots[at]);
        pending = this.#dropAdjoining(pending, to);
      }
      settled -= pending;
      for (let word = 0; word < pending; word++) {
        const index = this.#ownIndices[word];
        visited[index >>> 5] ^= 1 << index;
      }
    }
    return settled;
  }

  get #windowCodes(): number {
    return MAX_PRODUCTS * this.layout.pieces.length;
  }

  #columnsFor(map: SymmetryMap): Uint8Array {
    if (this.#conjugates[map.symmetry]) return this.#conjugates[map.symmetry];
    const { pieces } = this.layout;
    const size = this.#members.length;
    const columns = new Uint8Array(size * pieces.length);
    this.#members.forEach((member, a) => {
      const word = this.#mapper.undo(member, map);
      for (let column = 0; column < pieces.length; column++) {
        columns[column * size + a] = this.#codes.codeOf[word[pieces[column]]];
      }
    });
    return this.#conjugates[map.symmetry] = columns;
  }

  #choose(tau: Word, slotNumbers: Uint16Array): void {
    for (let piece = 0; piece < tau.length; piece++) {
      this.#tau[piece] = this.#codes.codeOf[tau[piece]];
    }
    this.#frame.numberSlots(slotNumbers);
  }

  /** Fills `#indices` for the words at `address` times the chosen τ. */
  #index(address: number, stride: number, count: number): void {
    this.#strips[0] = address;
    this.#strips[1] = stride;
    this.#strips[2] = count;
    this.#multiply(1);
  }

  /** Sets their bits too: most will be settled, and the rest are cleared again. */
  #listUnvisited(visited: Uint32Array): number {
    const [pending, own] = [this.#pending, this.#ownIndices];
    const indices = this.#indices;
    let listed = 0;
    for (let from = 0; from < pending.length; from += MAX_PRODUCTS) {
      const count = Math.min(MAX_PRODUCTS, pending.length - from);
      this.#index(this.#windowCodes + from, pending.length, count);
      for (let word = 0; word < count; word++) {
        const index = indices[word];
        pending[listed] = from + word;
        own[listed] = index;
        listed += ~(visited[index >>> 5] >>> index) & 1;
      }
    }
    for (let word = 0; word < listed; word++) {
      visited[own[word] >>> 5] |= 1 << own[word];
    }
    return listed;
  }

  /** Keeps the pending words whose neighbour is unvisited, and counts them. */
  #dropAdjoining(total: number, { map, visited }: Neighbour): number {
    const [pending, own] = [this.#pending, this.#ownIndices];
    const indices = this.#indices;
    const columns = this.#columnsFor(map);
    let kept = 0;
    for (let from = 0; from < total; from += MAX_PRODUCTS) {
      const count = Math.min(MAX_PRODUCTS, total - from);
      this.#gather(columns, from, count);
      this.#index(0, count, count);
      for (let word = 0; word < count; word++) {
        const index = indices[word];
        pending[kept] = pending[from + word];
        own[kept] = own[from + word];
        kept += ~(visited[index >>> 5] >>> index) & 1;
      }
    }
    return kept;
  }

  #gather(columns: Uint8Array, from: number, count: number): void {
    const [pending, sigmas] = [this.#pending, this.#sigmas];
    const size = pending.length;
    for (const column of this.#neededColumns) {
      const [source, target] = [column * size, column * count];
      for (let word = 0; word < count; word++) {
        sigmas[target + word] = columns[source + pending[from + word]];
      }
    }
  }
}

/**
 * Screens products for symmetry by the slots of one orbit. A word g is fixed by
 * s only if s(g(x)) = g(s(x)) for each slot x, and turned into its inverse only
 * if s(g(x)) = g⁻¹(s(x)). Sixteen words nearly always fail within three slots.
 */
import { cheapest, range } from "../../arrays.ts";
import { MAX_SYMMETRIES } from "../../space/symmetry.ts";
import type { Word } from "../../space/words.ts";
import type { Code } from "../../wasm/encoding.ts";
import {
  defineFunction,
  type FunctionBody,
  type Local,
  type WasmFunction,
} from "../../wasm/function.ts";
import { i32, i8x16, select, v128 } from "../../wasm/instructions.ts";
import type { Exports } from "../../wasm/module.ts";
import { MAX_PRODUCTS } from "../pairing/strips.ts";
import type { PointMap, Screen } from "./kernel.ts";
import {
  LANES,
  RANGES,
  type StripLocals,
  type VectorFrame,
} from "./vector_frame.ts";

/** A map is its slots' images, and then whether it inverts. */
const MAP_BYTES = 2 * LANES;

/** A suspect block is its strip, its first word, and a bit for each lane. */
const SUSPECT_FIELDS = 3;

export class VectorScreen implements Screen {
  readonly function: WasmFunction;
  /** The orbit's pieces. */
  readonly #pieces: number[];
  /** By piece, a vector of its slots in the block's products. */
  readonly #slots: number;
  readonly #maps: number;
  readonly #suspects: number;
  #exports: Exports = {};
  #bytes = new Uint8Array(0);
  #cells = new Uint32Array(0);
  #mapsEnd = 0;
  #passesAll = 0;

  constructor(private readonly frame: VectorFrame) {
    const { words, placed } = frame.setup.layout;
    const orbits = words.orbits.map(({ size }, orbit) =>
      range(size).map((slot) => words.firstPiece[orbit] + slot)
    );
    this.#pieces = cheapest(
      orbits,
      (pieces) => -pieces.filter((piece) => !placed.includes(piece)).length,
    ) ?? [];
    const { addresses } = frame;
    this.#slots = addresses.reserve(LANES * LANES);
    this.#maps = addresses.reserve(2 * MAX_SYMMETRIES * MAP_BYTES);
    this.#suspects = addresses.reserve(4 * SUSPECT_FIELDS * MAX_PRODUCTS);
    this.function = this.#define();
  }

  attach(exports: Exports, buffer: ArrayBuffer): void {
    this.#exports = exports;
    this.#bytes = new Uint8Array(buffer);
    this.#cells = new Uint32Array(buffer);
  }

  begin(coset: Word, maps: readonly PointMap[]): void {
    const { slotOf, solved } = this.frame.setup.layout.words;
    const pieces = this.#pieces;
    const slotAt = (point: number): number => pieces.indexOf(slotOf[point]);
    pieces.forEach((piece, slot) => {
      const at = this.#slots + LANES * slot;
      this.#bytes.fill(slotAt(coset[piece]), at, at + LANES);
    });
    this.#mapsEnd = this.#maps;
    this.#passesAll = 0;
    for (const { permutation, inverts } of maps) {
      const images = pieces.map((piece) => slotAt(permutation[solved[piece]]));
      // One orbit says nothing about a map that moves it onto another.
      if (images.includes(-1)) {
        this.#passesAll = 0xffff;
        continue;
      }
      this.#bytes.set(images, this.#mapsEnd);
      this.#bytes[this.#mapsEnd + LANES] = Number(inverts);
      this.#mapsEnd += MAP_BYTES;
    }
  }

  forEachSuspect(
    stripCount: number,
    visit: (strip: number, word: number) => void,
  ): void {
    const cells = this.#cells;
    const end = this.#exports.screen(
      stripCount,
      this.#mapsEnd,
      this.#passesAll,
    );
    for (let at = this.#suspects / 4; at < end / 4; at += SUSPECT_FIELDS) {
      for (let lanes = cells[at + 2]; lanes !== 0; lanes &= lanes - 1) {
        visit(cells[at], cells[at + 1] + 31 - Math.clz32(lanes & -lanes));
      }
    }
  }

  #storeSlots(f: FunctionBody, strip: StripLocals, tau: Local): void {
    const { frame } = this;
    const { pieces: columns, placed } = frame.setup.layout;
    this.#pieces.forEach((piece, slot) => {
      if (placed.includes(piece)) return;
      const column = i32.mul(strip.stride, columns.indexOf(piece));
      const codes = v128.load(i32.add(strip.address, column), 0, RANGES);
      const slots = i8x16.relaxedSwizzle(tau, frame.lowNibbles(codes));
      f.do(v128.store(0, slots, this.#slots + LANES * slot));
    });
  }

  /** In each lane, the piece that is in a given slot. */
  #pieceIn(f: FunctionBody, slot: Code): Code {
    const wanted = f.let("v128", i8x16.splat(slot));
    const isFound = f.let("v128", this.frame.constant(() => 0));
    const piece = f.let("v128", this.frame.constant(() => this.#pieces.length));
    for (const other of range(this.#pieces.length)) {
      const slots = v128.load(0, this.#slots + LANES * other);
      f.set(isFound, v128.or(isFound, i8x16.eq(slots, wanted)));
      f.set(piece, i8x16.add(piece, isFound));
    }
    return piece;
  }

  /** A bit for each lane whose slots one map leaves as they are. */
  #survivors(f: FunctionBody, map: Local): Local {
    const slotsOf = (piece: Code): Code =>
      v128.load(i32.mul(piece, LANES), this.#slots);
    const images = f.let("v128", v128.load(map));
    const lanes = f.let("i32", 0xffff);
    const piece = f.let("i32", this.#pieces.length);
    const other = f.let("v128", images);
    f.while(i32.mul(lanes, piece), () => {
      f.advance(piece, -1);
      const image = f.let("i32", i32.load8U(i32.add(map, piece)));
      f.if(
        i32.load8U(map, LANES),
        () => f.set(other, this.#pieceIn(f, image)),
        () => f.set(other, slotsOf(image)),
      );
      const mapped = i8x16.relaxedSwizzle(images, slotsOf(piece));
      f.set(lanes, i32.and(lanes, i8x16.bitmask(i8x16.eq(mapped, other))));
    });
    return lanes;
  }

  #define(): WasmFunction {
    const { frame } = this;
    return defineFunction("screen", "i32", (f, stripCount, mapsEnd, always) => {
      const suspect = f.let("i32", this.#suspects);
      frame.forEachStrip(f, stripCount, (strip) => {
        const { number, address, left, row } = strip;
        const codes = v128.load(row, frame.taus + (this.#pieces[0] ?? 0));
        const tau = f.let("v128", frame.lowNibbles(codes));
        f.for(0, left, LANES, (word) => {
          this.#storeSlots(f, strip, tau);
          const lanes = f.let("i32", always);
          f.for(this.#maps, mapsEnd, MAP_BYTES, (map) => {
            f.set(lanes, i32.or(lanes, this.#survivors(f, map)));
          });
          const rest = f.let("i32", i32.sub(left, word));
          const real = select(rest, LANES, i32.ltU(rest, LANES));
          f.set(lanes, i32.and(lanes, i32.sub(i32.shl(1, real), 1)));
          f.if(lanes, () => {
            [number, word, lanes].forEach((value, field) =>
              f.do(i32.store(suspect, value, 4 * field))
            );
            f.advance(suspect, 4 * SUSPECT_FIELDS);
          });
          f.advance(address, LANES);
        });
      });
      f.return(suspect);
    });
  }
}

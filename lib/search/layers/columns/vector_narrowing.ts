/**
 * `ColumnKernel.takeLeast` on 16 words at a time. A symmetry is dropped once no
 * lane has it in the running, so few conjugates are ever made whole.
 */
import { distinctBy, range } from "../../../base/arrays.ts";
import {
  defineFunction,
  type FunctionBody,
  type Local,
  type WasmFunction,
} from "../../../base/wasm/function.ts";
import { i32, i8x16, LANES, v128 } from "../../../base/wasm/instructions.ts";
import type { AddressSpace } from "../../../base/wasm/module.ts";
import type { Conjugates, Kind } from "./kernel.ts";
import { sortingNetwork } from "./sorting_network.ts";
import {
  loadTable,
  lookedUp,
  orderPair,
  vectorsFor,
} from "./vector_letters.ts";

/**
 * One piece of one conjugate: its letters, and what they are made from. Each
 * symmetry has a *row* of these cells, in which a kind's pieces stand together.
 */
const CELL = { letters: 0, column: 16, table: 20, bytes: 32 } as const;

/** A symmetry that is in the running: in which lanes, and its row. */
const RUNNER = { lanes: 0, row: 16, bytes: 32 } as const;

/**
 * One for each piece, in order. The first of a kind has the number of its shape,
 * from 1, and the table for its sort keys.
 */
const STEP = { cell: 0, target: 4, shape: 8, keys: 12, bytes: 16 } as const;

/** Kinds of one shape share their code. */
function shapeOf({ pieces, alphabet, fromSortKey }: Kind): string {
  return [pieces.length, vectorsFor(alphabet), fromSortKey !== null].join();
}

export class VectorNarrowing {
  readonly #shapes: Kind[];
  readonly #rowBytes: number;
  readonly #rows: number;
  readonly #runners: number;
  readonly #steps: number;

  constructor(
    private readonly conjugates: Conjugates,
    addresses: AddressSpace,
  ) {
    const { kinds, sources, least } = conjugates;
    this.#shapes = distinctBy(kinds, shapeOf);
    this.#rowBytes = least.length * CELL.bytes;
    this.#rows = addresses.reserve(sources.length * this.#rowBytes);
    this.#runners = addresses.reserve(sources.length * RUNNER.bytes);
    this.#steps = addresses.reserve(least.length * STEP.bytes);
  }

  /** Writes the rows and the steps, which the code reads. */
  tabulate(integers: Int32Array): void {
    const { kinds, sources, least } = this.conjugates;
    const shapes = this.#shapes.map(shapeOf);
    const put = (address: number, value: number): void => {
      integers[address / 4] = value;
    };
    let cell = 0;
    for (const kind of kinds) {
      const opening = this.#steps + kind.pieces[0] * STEP.bytes;
      put(opening + STEP.shape, 1 + shapes.indexOf(shapeOf(kind)));
      put(opening + STEP.keys, kind.fromSortKey?.start ?? 0);
      for (const piece of kind.pieces) {
        const step = this.#steps + piece * STEP.bytes;
        put(step + STEP.cell, cell);
        put(step + STEP.target, least[piece]);
        sources.forEach(({ columns, tables }, symmetry) => {
          const at = this.#rows + symmetry * this.#rowBytes + cell;
          put(at + CELL.column, columns[piece]);
          put(at + CELL.table, tables[piece]);
        });
        cell += CELL.bytes;
      }
    }
  }

  /** `takeLeast(lanes)` */
  define(): WasmFunction {
    const stepsEnd = this.#steps + this.conjugates.least.length * STEP.bytes;
    return defineFunction("takeLeast", "void", (f, lanes) => {
      f.for(0, lanes, LANES, (first) => {
        const end = this.#enterAll(f);
        const isTied = f.let("i32", 1);
        f.for(this.#steps, stepsEnd, STEP.bytes, (step) => {
          const cell = f.let("i32", i32.load(step, STEP.cell));
          const shape = f.let("i32", i32.load(step, STEP.shape));
          this.#shapes.forEach((kind, index) => {
            f.if(
              i32.eq(shape, 1 + index),
              () => this.#makeKind(f, kind, { step, cell, first, end }),
            );
          });
          const least = this.#leastLetters(f, cell, end);
          const target = i32.add(i32.load(step, STEP.target), first);
          f.do(v128.store(target, least));
          f.if(isTied, () => {
            const left = this.#ruleOut(f, cell, least, end);
            f.set(isTied, i32.ne(left, LANES));
          });
        });
        this.#countWinners(f, first, end);
      });
    });
  }

  /** Lists every symmetry as a runner in every lane, and gives the list's end. */
  #enterAll(f: FunctionBody): Local {
    const end = f.let("i32", this.#runners);
    const rowsEnd = this.#rows +
      this.conjugates.sources.length * this.#rowBytes;
    f.for(this.#rows, rowsEnd, this.#rowBytes, (row) => {
      f.do(v128.store(end, i8x16.splat(-1), RUNNER.lanes));
      f.do(i32.store(end, row, RUNNER.row));
      f.advance(end, RUNNER.bytes);
    });
    return end;
  }

  /** Gives `body` each runner, and the address of one cell in its row. */
  #forRunners(
    f: FunctionBody,
    cell: Local,
    end: Local,
    body: (runner: Local, own: Local) => void,
  ): void {
    f.for(this.#runners, end, RUNNER.bytes, (runner) => {
      body(runner, f.let("i32", i32.add(i32.load(runner, RUNNER.row), cell)));
    });
  }

  /** Makes each runner's letters for a whole kind, in order. */
  #makeKind(
    f: FunctionBody,
    { pieces, alphabet, fromSortKey }: Kind,
    { step, cell, first, end }: Record<
      "step" | "cell" | "first" | "end",
      Local
    >,
  ): void {
    const offsets = range(pieces.length).map((rank) => rank * CELL.bytes);
    const network = sortingNetwork(pieces.length);
    const keys = fromSortKey &&
      loadTable(f, f.let("i32", i32.load(step, STEP.keys)), alphabet);
    this.#forRunners(f, cell, end, (_, own) => {
      const made = offsets.map((offset) => {
        const column = i32.load(own, offset + CELL.column);
        const table = f.let("i32", i32.load(own, offset + CELL.table));
        const letters = v128.load(i32.add(column, first));
        return lookedUp(f, loadTable(f, table, alphabet), letters);
      });
      for (let pair = 0; pair < network.length; pair += 2) {
        orderPair(f, made[network[pair]], made[network[pair + 1]]);
      }
      made.forEach((sorted, rank) => {
        const letters = keys ? lookedUp(f, keys, sorted) : sorted;
        f.do(v128.store(own, letters, offsets[rank] + CELL.letters));
      });
    });
  }

  #leastLetters(f: FunctionBody, cell: Local, end: Local): Local<"v128"> {
    // Complemented, a lane that is out of the running can count as 0.
    const greatest = f.let("v128", i8x16.splat(0));
    this.#forRunners(f, cell, end, (runner, own) => {
      const complement = v128.andnot(
        v128.load(runner, RUNNER.lanes),
        v128.load(own, CELL.letters),
      );
      f.set(greatest, i8x16.maxU(greatest, complement));
    });
    return f.let("v128", v128.not(greatest));
  }

  /** Closes up the runners that give a least letter, and counts their lanes. */
  #ruleOut(
    f: FunctionBody,
    cell: Local,
    least: Local<"v128">,
    end: Local,
  ): Local {
    const kept = f.let("i32", this.#runners);
    const left = f.let("i32", 0);
    this.#forRunners(f, cell, end, (runner, own) => {
      const isLeast = i8x16.eq(v128.load(own, CELL.letters), least);
      const lanes = f.let(
        "v128",
        v128.and(v128.load(runner, RUNNER.lanes), isLeast),
      );
      const bits = f.let("i32", i8x16.bitmask(lanes));
      // Runners drop out at random, so a branch would often be mispredicted.
      f.do(v128.store(kept, lanes, RUNNER.lanes));
      f.do(i32.store(kept, i32.sub(own, cell), RUNNER.row));
      f.advance(kept, i32.mul(i32.ne(bits, 0), RUNNER.bytes));
      f.advance(left, i32.popcnt(bits));
    });
    f.set(end, kept);
    return left;
  }

  #countWinners(f: FunctionBody, first: Local, end: Local): void {
    const count = f.let("v128", i8x16.splat(0));
    f.for(this.#runners, end, RUNNER.bytes, (runner) => {
      // Subtracting all ones adds 1.
      f.set(count, i8x16.sub(count, v128.load(runner, RUNNER.lanes)));
    });
    f.do(v128.store(first, count, this.conjugates.fixing));
  }
}

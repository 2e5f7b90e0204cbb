/** The steps of `ColumnKernel` in WebAssembly, on 16 words at a time. */
import { range } from "../../../base/arrays.ts";
import {
  defineFunction,
  type FunctionBody,
  type Local,
  type WasmFunction,
} from "../../../base/wasm/function.ts";
import {
  HALVES,
  i32,
  i32x4,
  i8x16,
  interleave,
  LANES,
  type V128,
  v128,
} from "../../../base/wasm/instructions.ts";
import {
  AddressSpace,
  createMemory,
  instantiate,
} from "../../../base/wasm/module.ts";
import type { ColumnKernel, ColumnSizes, Conjugates, Table } from "./kernel.ts";
import {
  loadTable,
  lookedUp,
  orderPair,
  vectorsFor,
} from "./vector_letters.ts";
import { VectorNarrowing } from "./vector_narrowing.ts";

/** A letter must fit a byte. */
export const MAX_VECTOR_ALPHABET = 256;

/** The same 16 lanes of any column. */
interface Lanes {
  first: Local;
  load(column: Local): Local<"v128">;
  store(column: Local, letters: V128): void;
}

function forLanes(
  f: FunctionBody,
  count: Local,
  body: (lanes: Lanes) => void,
): void {
  f.for(0, count, LANES, (first) =>
    body({
      first,
      load: (column) => f.let("v128", v128.load(i32.add(column, first))),
      store: (column, letters) =>
        f.do(v128.store(i32.add(column, first), letters)),
    }));
}

function lookUp(vectors: number): WasmFunction {
  const name = `lookUp${vectors}`;
  return defineFunction(name, "void", (f, to, from, start, count) => {
    const table = loadTable(f, start, vectors * LANES);
    forLanes(f, count, ({ load, store }) => {
      store(to, lookedUp(f, table, load(from)));
    });
  });
}

function order(): WasmFunction {
  return defineFunction("order", "void", (f, low, high, count) => {
    forLanes(f, count, ({ load, store }) => {
      const [first, second] = [load(low), load(high)];
      orderPair(f, first, second);
      store(low, first);
      store(high, second);
    });
  });
}

function deposit(): WasmFunction {
  return defineFunction("deposit", "void", (f, limb, from, shift, count) => {
    const zero = f.let("v128", i8x16.splat(0));
    forLanes(f, count, ({ first, load }) => {
      const letters = load(from);
      const address = f.let("i32", i32.add(limb, i32.shl(first, 2)));
      const quarters = HALVES
        .map((half) => f.let("v128", interleave(letters, zero, 1, half)))
        .flatMap((wide) =>
          HALVES.map((half) => interleave(wide, zero, 2, half))
        );
      quarters.forEach((quarter, index) => {
        const offset = index * LANES;
        const shifted = i32x4.shl(quarter, shift);
        const bits = v128.or(v128.load(address, offset), shifted);
        f.do(v128.store(address, bits, offset));
      });
    });
  });
}

export function vectorColumns(
  sizes: ColumnSizes,
  conjugates?: Conjugates,
): ColumnKernel {
  const limbBytes = Uint32Array.BYTES_PER_ELEMENT;
  const addresses = new AddressSpace();
  addresses.reserve(sizes.letters);
  const firstLimb = addresses.reserve(limbBytes * sizes.limbs);
  const narrowing = conjugates && new VectorNarrowing(conjugates, addresses);
  const memory = createMemory(addresses.bytes);
  narrowing?.tabulate(new Int32Array(memory.buffer));
  const widths = [...new Set(sizes.alphabets.map(vectorsFor))];
  const functions = [...widths.map(lookUp), order(), deposit()];
  if (narrowing) functions.push(narrowing.define());
  const steps = instantiate(functions, [memory]);
  const lookUps = range(vectorsFor(MAX_VECTOR_ALPHABET) + 1)
    .map((vectors) => steps[`lookUp${vectors}`]);
  return {
    letters: new Uint8Array(memory.buffer, 0, sizes.letters),
    limbs: new Uint32Array(memory.buffer, firstLimb, sizes.limbs),
    lookUp(to: number, from: number, table: Table, lanes: number): void {
      lookUps[vectorsFor(table.length)](to, from, table.start, lanes);
    },
    order: steps.order,
    takeLeast: steps.takeLeast,
    deposit(limb: number, from: number, shift: number, lanes: number): void {
      steps.deposit(firstLimb + limbBytes * limb, from, shift, lanes);
    },
  };
}

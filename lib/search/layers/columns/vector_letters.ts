/** Code for vectors of 16 letters. */
import { range } from "../../../base/arrays.ts";
import type { FunctionBody, Local } from "../../../base/wasm/function.ts";
import {
  i8x16,
  LANES,
  type V128,
  v128,
} from "../../../base/wasm/instructions.ts";

export type Letters = Local<"v128">;

export function vectorsFor(alphabet: number): number {
  return Math.ceil(alphabet / LANES);
}

export function loadTable(
  f: FunctionBody,
  start: Local,
  alphabet: number,
): Letters[] {
  return range(vectorsFor(alphabet))
    .map((part) => f.let("v128", v128.load(start, part * LANES)));
}

/** Each vector of the table answers for its 16 letters, and gives 0 for others. */
export function lookedUp(
  f: FunctionBody,
  [head, ...rest]: readonly Letters[],
  letters: V128,
): Letters {
  const indices = f.let("v128", letters);
  const found = f.let("v128", i8x16.swizzle(head, indices));
  for (const part of rest) {
    f.set(indices, i8x16.sub(indices, i8x16.splat(LANES)));
    f.set(found, v128.or(found, i8x16.swizzle(part, indices)));
  }
  return found;
}

/** Leaves the lesser of each lane's two letters in `low`, the other in `high`. */
export function orderPair(f: FunctionBody, low: Letters, high: Letters): void {
  const lesser = f.let("v128", i8x16.minU(low, high));
  f.set(high, i8x16.maxU(low, high));
  f.set(low, lesser);
}

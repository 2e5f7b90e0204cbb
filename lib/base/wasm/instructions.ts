/**
 * WebAssembly instructions as functions from operands to bytecode, named as in
 * the specification. Kernels are composed from them when a stage starts, so
 * that every loop over a puzzle's letters is unrolled for that puzzle.
 */
import { type Code, signedLeb, unsignedLeb } from "./encoding.ts";

declare const leaves: unique symbol;

/** Bytecode that leaves a `T` on the stack. Only the checker sees the mark. */
export type Expression<T> = Code & { readonly [leaves]: T };

/** A plain number stands for that constant. */
export type I32 = Expression<"i32"> | number;
export type I64 = Expression<"i64">;
export type V128 = Expression<"v128">;
export type Statement = Expression<"void">;

export interface Values {
  i32: I32;
  i64: I64;
  v128: V128;
}
export type ValueType = keyof Values;
export type Value = Values[ValueType];

/** The operands in order, and then the opcode with its immediates. */
export function instruction<Result extends Value | Statement>(
  operands: readonly Value[],
  ...opcode: Code
): Result {
  const pushed = operands.map((value) =>
    typeof value === "number" ? [0x41, signedLeb(BigInt(value | 0))] : value
  );
  return [pushed, opcode] as Code as Result;
}

function vector(opcode: number): Code {
  return [0xfd, unsignedLeb(opcode)];
}

function unary<A extends Value, Result extends Value = A>(opcode: Code) {
  return (a: A): Result => instruction([a], opcode);
}

function binary<A extends Value, Result extends Value = A>(opcode: Code) {
  return (a: A, b: A): Result => instruction([a, b], opcode);
}

function shiftLanes(opcode: Code) {
  return (a: V128, bits: I32): V128 => instruction([a, bits], opcode);
}

function memoryArgument(offset: number, memory: number): Code {
  const namesMemory = 0x40;
  return [namesMemory, memory, unsignedLeb(offset)];
}

/** An i64 in a memory from `createWideMemory`, and otherwise an i32. */
export type Address = I32 | I64;

function load<T extends Value>(opcode: Code) {
  return (address: Address, offset = 0, memory = 0): T =>
    instruction([address], opcode, memoryArgument(offset, memory));
}

function store<T extends Value>(opcode: Code) {
  return (address: Address, value: T, offset = 0, memory = 0): Statement =>
    instruction([address, value], opcode, memoryArgument(offset, memory));
}

/** Is a where the condition holds, and otherwise b, without a branch. */
export function select(a: I32, b: I32, condition: I32): I32;
export function select(a: I64, b: I64, condition: I32): I64;
export function select(a: V128, b: V128, condition: I32): V128;
export function select(a: Value, b: Value, condition: I32): Value {
  return instruction([a, b, condition], 0x1b);
}

/** These work on the first memory. */
export const memory = {
  fill: (address: I32, byte: I32, length: I32): Statement =>
    instruction([address, byte, length], 0xfc, 11, 0),
  copy: (to: I32, from: I32, length: I32): Statement =>
    instruction([to, from, length], 0xfc, 10, 0, 0),
};

export const i32 = {
  load: load<I32>([0x28]),
  load8U: load<I32>([0x2d]),
  load16U: load<I32>([0x2f]),
  store: store<I32>([0x36]),
  store8: store<I32>([0x3a]),
  store16: store<I32>([0x3b]),
  eqz: unary<I32>([0x45]),
  eq: binary<I32>([0x46]),
  ne: binary<I32>([0x47]),
  ltS: binary<I32>([0x48]),
  ltU: binary<I32>([0x49]),
  gtS: binary<I32>([0x4a]),
  leU: binary<I32>([0x4d]),
  geU: binary<I32>([0x4f]),
  ctz: unary<I32>([0x68]),
  popcnt: unary<I32>([0x69]),
  add: binary<I32>([0x6a]),
  sub: binary<I32>([0x6b]),
  mul: binary<I32>([0x6c]),
  divU: binary<I32>([0x6e]),
  and: binary<I32>([0x71]),
  or: binary<I32>([0x72]),
  xor: binary<I32>([0x73]),
  shl: binary<I32>([0x74]),
  shrU: binary<I32>([0x76]),
  wrapI64: unary<I64, I32>([0xa7]),
};

export const i64 = {
  const: (value: bigint): I64 =>
    instruction([], 0x42, signedLeb(BigInt.asIntN(64, value))),
  load: load<I64>([0x29]),
  store: store<I64>([0x37]),
  eqz: unary<I64, I32>([0x50]),
  ne: binary<I64, I32>([0x52]),
  ctz: unary<I64>([0x7a]),
  popcnt: unary<I64>([0x7b]),
  add: binary<I64>([0x7c]),
  sub: binary<I64>([0x7d]),
  mul: binary<I64>([0x7e]),
  and: binary<I64>([0x83]),
  or: binary<I64>([0x84]),
  xor: binary<I64>([0x85]),
  shl: binary<I64>([0x86]),
  shrU: binary<I64>([0x88]),
  extendI32U: unary<I32, I64>([0xad]),
};

/** The bytes of a vector. */
export const LANES = 16;

/** So many lanes, rounded up to whole vectors. */
export function wholeVectors(lanes: number): number {
  return Math.ceil(lanes / LANES) * LANES;
}

export const v128 = {
  load: load<V128>(vector(0)),
  load8Splat: load<V128>(vector(7)),
  load64Zero: load<V128>(vector(93)),
  store: store<V128>(vector(11)),
  not: unary<V128>(vector(77)),
  and: binary<V128>(vector(78)),
  andnot: binary<V128>(vector(79)),
  or: binary<V128>(vector(80)),
  xor: binary<V128>(vector(81)),
  anyTrue: unary<V128, I32>(vector(83)),
};

export const i8x16 = {
  shuffle: (a: V128, b: V128, lanes: readonly number[]): V128 =>
    instruction([a, b], vector(13), lanes),
  /** An index from 16 gives 0. */
  swizzle: binary<V128>(vector(14)),
  /** One machine instruction, but defined only for indices below 16 or from 128. */
  relaxedSwizzle: binary<V128>(vector(256)),
  splat: unary<I32, V128>(vector(15)),
  eq: binary<V128>(vector(35)),
  gtS: binary<V128>(vector(39)),
  bitmask: unary<V128, I32>(vector(100)),
  add: binary<V128>(vector(110)),
  addSatU: binary<V128>(vector(112)),
  sub: binary<V128>(vector(113)),
  minU: binary<V128>(vector(119)),
  maxU: binary<V128>(vector(121)),
};

export const i16x8 = {
  narrowI32x4U: binary<V128>(vector(134)),
  extendLowU: unary<V128>(vector(137)),
  shrU: shiftLanes(vector(141)),
  add: binary<V128>(vector(142)),
  mul: binary<V128>(vector(149)),
  /** Sums the products of pairs of signed bytes. The second's must be below 128. */
  relaxedDotI8x16: binary<V128>(vector(274)),
};

export const i32x4 = {
  extractLane: (a: V128, lane: number): I32 =>
    instruction([a], vector(27), lane),
  replaceLane: (a: V128, lane: number, value: I32): V128 =>
    instruction([a, value], vector(28), lane),
  splat: unary<I32, V128>(vector(17)),
  eq: binary<V128>(vector(55)),
  bitmask: unary<V128, I32>(vector(164)),
  shl: shiftLanes(vector(171)),
  shrU: shiftLanes(vector(173)),
  add: binary<V128>(vector(174)),
  sub: binary<V128>(vector(177)),
  mul: binary<V128>(vector(181)),
  dotI16x8S: binary<V128>(vector(186)),
};

export const i64x2 = {
  splat: unary<I64, V128>(vector(18)),
  extractLane: (a: V128, lane: number): I64 =>
    instruction([a], vector(29), lane),
};

export const HALVES = ["low", "high"] as const;

/**
 * Alternates the `width`-byte lanes of one half of a with those of b. Engines
 * compile this shuffle to a single unpack instruction.
 */
export function interleave(
  a: V128,
  b: V128,
  width: 1 | 2 | 4 | 8,
  half: typeof HALVES[number],
): V128 {
  const first = half === "low" ? 0 : 8;
  const lanes: number[] = [];
  for (let lane = first; lane < first + 8; lane += width) {
    for (const source of [0, 16]) {
      for (let byte = 0; byte < width; byte++) lanes.push(source + lane + byte);
    }
  }
  return i8x16.shuffle(a, b, lanes);
}

export function shifted(value: I64, bits: number): I64 {
  return i64.shrU(value, i64.const(BigInt(bits)));
}

/** The 32 bits from one on. */
export function bitsFrom(value: I64, lowest: number): I32 {
  return i32.wrapI64(shifted(value, lowest));
}

export function joined(low: I32, high: I32): I64 {
  const above = i64.shl(i64.extendI32U(high), i64.const(32n));
  return i64.or(i64.extendI32U(low), above);
}

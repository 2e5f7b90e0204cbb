/** The memory of a pruning table. */
import { range } from "../../base/arrays.ts";
import { MAX_MEMORY_BYTES } from "../../base/wasm/module.ts";
import { createTableMemory } from "./huge_pages.ts";
import { fourBitBytes, type PruningTable } from "./layout.ts";
import { BLOCK_BYTES, blocksAt, type TwoBits } from "./two_bits.ts";

/**
 * Memories that one table after another may use. Nothing frees a shared memory
 * on demand, so a larger table overwrites the smaller one.
 */
export class TableRoom {
  readonly #memories: WebAssembly.Memory[] = [];

  /** Pages take room only once they are touched. */
  memory(index: number): WebAssembly.Memory {
    return this.#memories[index] ??= createTableMemory(MAX_MEMORY_BYTES);
  }
}

type TableShape = Pick<PruningTable, "blocks" | "twoBits">;

/** By memory, the addresses from which and up to which a table fills it. */
function extentsOf({ blocks, twoBits }: TableShape): [number, number][] {
  if (!twoBits) return [[0, fourBitBytes(blocks)]];
  const start = blocksAt(twoBits);
  const count = start + blocks * BLOCK_BYTES > MAX_MEMORY_BYTES ? 2 : 1;
  const end = start + Math.ceil(blocks / count) * BLOCK_BYTES;
  return range(count).map((index) => [index === 0 ? 0 : start, end]);
}

/** The bytes that are saved, in order. */
export function partsOf(table: PruningTable): Uint8Array[] {
  return extentsOf(table).map(([start, end], index) =>
    new Uint8Array(table.memories[index].buffer, start, end - start)
  );
}

/** What comes before the first block is zero. The blocks may hold anything. */
export function emptyTable(
  blocks: number,
  twoBits?: TwoBits,
  room?: TableRoom,
): PruningTable {
  const memories = extentsOf({ blocks, twoBits }).map(([, end], index) =>
    room?.memory(index) ?? createTableMemory(end)
  );
  const [[, headBytes]] = extentsOf({ blocks: 0, twoBits });
  new Uint8Array(memories[0].buffer).fill(0, 0, headBytes);
  return { memories, blocks, twoBits };
}

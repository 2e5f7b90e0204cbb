/**
 * Linux's transparent huge pages. Look-ups all over a large table miss the
 * processor's cache of addresses, and most systems give huge pages only on request.
 */
import { createMemory } from "../../base/wasm/module.ts";

/**
 * Debian's and Red Hat's, as the tasks in `deno.json` allow them. Deno would seek
 * a bare name in the working folder.
 */
const C_LIBRARIES = ["/lib/x86_64-linux-gnu/libc.so.6", "/lib64/libc.so.6"];

const MADVISE = {
  madvise: { parameters: ["buffer", "usize", "i32"], result: "i32" },
} as const;
const MADV_HUGEPAGE = 14;

function openCLibrary(): Deno.DynamicLibrary<typeof MADVISE> | null {
  if (Deno.build.os !== "linux") return null;
  for (const path of C_LIBRARIES) {
    const { state } = Deno.permissions.querySync({ name: "ffi", path });
    if (state !== "granted") continue;
    try {
      return Deno.dlopen(path, MADVISE);
    } catch {
      // This system keeps it elsewhere.
    }
  }
  return null;
}

/** A shared memory that is filled from its start, in huge pages if they can be had. */
export function createTableMemory(bytes: number): WebAssembly.Memory {
  const memory = createMemory(bytes, true);
  const library = openCLibrary();
  const start = new Uint8Array(memory.buffer, 0, 1);
  const length = BigInt(memory.buffer.byteLength);
  library?.symbols.madvise(start, length, MADV_HUGEPAGE);
  library?.close();
  return memory;
}

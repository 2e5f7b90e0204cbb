import { CosetmillError } from "../errors.ts";
import type { Space } from "../space/space.ts";
import type { Word } from "../space/words.ts";
import type { ChunkEntry, LayerIndex, LayerStore } from "../store/layers.ts";
import { firstWhere, indexOfWord, type WordBlock } from "./packed.ts";

const CACHED_CHUNKS = 32;

/** Finds single words in stored layers, reading only the chunks that it needs. */
export class LayerLookup {
  readonly #indexes = new Map<number, LayerIndex>();
  readonly #chunks = new Map<string, WordBlock>();

  constructor(private readonly layers: LayerStore) {}

  has(word: Word, depth: number): boolean {
    const { codec } = this.layers;
    const key = codec.pack(word);
    const spelt = codec.spell(codec.values(key));
    const { chunks } = this.#indexes.get(depth) ?? this.#readIndex(depth);
    const at = firstWhere(0, chunks.length, (i) => chunks[i].last >= spelt);
    if (at === chunks.length || chunks[at].first > spelt) return false;
    return indexOfWord(this.#read(chunks[at]).packed, key) >= 0;
  }

  #readIndex(depth: number): LayerIndex {
    const index = this.layers.index(depth);
    this.#indexes.set(depth, index);
    return index;
  }

  #read(chunk: ChunkEntry): WordBlock {
    const block = this.#chunks.get(chunk.name) ?? this.layers.read(chunk);
    this.#chunks.delete(chunk.name);
    this.#chunks.set(chunk.name, block);
    if (this.#chunks.size > CACHED_CHUNKS) {
      this.#chunks.delete(this.#chunks.keys().next().value!);
    }
    return block;
  }
}

/**
 * The indices of moves that take a state at a known depth to a goal, found by
 * stepping to any neighbour that `isAtDepth` places one move shallower.
 */
export function descend(
  space: Space,
  apply: (word: Word, move: number) => Word,
  start: Word,
  depth: number,
  isAtDepth: (word: Word, depth: number) => boolean,
): number[] {
  const solution: number[] = [];
  for (let word = start; depth > 0;) {
    const move = space.moves.findIndex(({ cost }, index) =>
      cost <= depth && isAtDepth(apply(word, index), depth - cost)
    );
    if (move < 0) {
      throw new CosetmillError(
        `Cannot trace a position at depth ${depth}: it has no shallower ` +
          `neighbour; check the run folder with "verify"`,
      );
    }
    solution.push(move);
    word = apply(word, move);
    depth -= space.moves[move].cost;
  }
  return solution;
}

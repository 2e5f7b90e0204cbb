import { InputError } from "../errors.ts";
import type { ChainLevel } from "../group/stabiliser_chain.ts";
import type { Codec } from "../space/codec.ts";
import { moveGroup } from "../space/order.ts";
import type { Space } from "../space/space.ts";
import { sum } from "../arrays.ts";
import { emptyBlock, joinBlocks, NO_MOVE, type WordBlock } from "./packed.ts";
import { RecordSorter } from "./record_sorter.ts";

/** The chain of the moves' group, with a goal's pieces first in the base. */
export function goalChain(
  space: Space,
  codec: Codec,
  goal: readonly number[],
): readonly ChainLevel[] {
  const { words } = codec;
  const base = goal.map((piece) => words.solved[piece]);
  const chain = space.illegal.length === 0 && moveGroup(space, words, base);
  if (chain) return chain.levels;
  throw new InputError(
    "Cannot use several goals here: the positions that meet them cannot be " +
      "listed in a puzzle this large or with illegal states; use --track",
  );
}

/** Every state of a block after every element of a level's transversal. */
function spread(codec: Codec, block: WordBlock, level: ChainLevel): WordBlock {
  const { words, limbs } = codec;
  const count = block.lastMoves.length;
  const sorter = new RecordSorter(limbs, count * level.orbit.length);
  const word = words.solved.slice();
  const moved = word.slice();
  const elements = [...level.transversal.values()];
  for (let index = 0; index < count; index++) {
    codec.unpack(block.packed, index * limbs, word);
    for (const element of elements) {
      const place = sorter.count++ * sorter.stride;
      codec.pack(words.apply(word, element, moved), sorter.records, place);
      sorter.records[place + limbs] = NO_MOVE;
    }
  }
  const blocks = [...sorter.drain()];
  return joinBlocks(blocks, sum(blocks.map((b) => b.lastMoves.length)), limbs);
}

/** The states at depth 0, a block a goal. Blocks may share words. */
export function* goalWords(space: Space, codec: Codec): Generator<WordBlock> {
  const solved = emptyBlock(1, codec.limbs);
  codec.pack(codec.words.solved, solved.packed);
  solved.lastMoves[0] = NO_MOVE;
  if (space.goals.length === 0) yield solved;
  for (const goal of space.goals) {
    // The elements that keep a goal's pieces home are the deeper levels' products.
    const levels = goalChain(space, codec, goal).slice(goal.length);
    yield levels.filter(({ orbit }) => orbit.length > 1)
      .reduceRight((block, level) => spread(codec, block, level), solved);
  }
}

import { InputError } from "../errors.ts";
import { compose, power } from "../group/permutation.ts";
import type { Generator, Puzzle } from "./puzzle.ts";

/** The puzzle with only the listed generators, which may be sequences. */
export function selectMoves(puzzle: Puzzle, list: string): Puzzle {
  const vocabulary = [...puzzle.generators, ...puzzle.vocabulary];
  const generators = list.split(",").map((text): Generator => {
    const turns = text.trim().split(/\s+/).map((token) => {
      const [, name, digits, prime] = token.match(/^(.*?)(\d*)('?)$/)!;
      const move = vocabulary.find((move) => move.name === name);
      if (!move) throw new InputError(`Cannot read --moves: "${token}"`);
      const amount = Number(digits || 1);
      return {
        amount,
        turn: power(move.permutation, prime ? -amount : amount),
      };
    });
    return {
      name: text.trim(),
      permutation: turns.map(({ turn }) => turn).reduce(compose),
      quarterTurns: turns.length === 1 ? turns[0].amount : 1,
      hasPowers: true,
    };
  });
  return { ...puzzle, generators, vocabulary };
}

import { representativePacker } from "../layers/expander.ts";
import { descend, LayerLookup } from "../layers/lookup.ts";
import type { Word } from "../space/words.ts";
import type { LayerStore } from "../store/layers.ts";

/** Finds how a stored word is made, from the layers above it. */
export class Tracer {
  readonly #lookup: LayerLookup;
  readonly #asStored: (word: Word) => Word;

  constructor(private readonly layers: LayerStore) {
    const { codec, run, stored } = layers;
    const packLeast = representativePacker(run.problem.space, codec);
    this.#lookup = new LayerLookup(layers);
    this.#asStored = (word) =>
      stored === "words" ? word : codec.unpack(packLeast(word));
  }

  /** A shortest sequence that makes the word, and the goal that it starts at. */
  trace(word: Word, depth: number): { sequence: string; start: Word } {
    const { codec: { words }, run: { problem: { space } } } = this.layers;
    const apply = (state: Word, move: number): Word =>
      words.apply(state, space.moves[move].permutation);
    const solution = descend(
      space,
      apply,
      word,
      depth,
      (state, depth) => this.#lookup.has(this.#asStored(state), depth),
    );
    const names = solution.toReversed()
      .map((move) => space.moves[space.moves[move].inverse].name);
    return { sequence: names.join(" "), start: solution.reduce(apply, word) };
  }
}

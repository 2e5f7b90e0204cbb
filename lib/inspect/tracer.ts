import { range } from "../arrays.ts";
import { descend, LayerLookup } from "../layers/lookup.ts";
import { compareWords } from "../layers/packed.ts";
import { Conjugates } from "../space/conjugates.ts";
import type { Word } from "../space/words.ts";
import type { LayerStore } from "../store/layers.ts";

/** Finds how a stored word is made, from the layers above it. */
export class Tracer {
  readonly #lookup: LayerLookup;
  readonly #conjugates: Conjugates;

  constructor(private readonly layers: LayerStore) {
    this.#lookup = new LayerLookup(layers);
    this.#conjugates = new Conjugates(layers.run.problem.space);
  }

  /** A shortest sequence that makes the word, and the state at depth 0 it starts from. */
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

  #asStored(word: Word): Word {
    const { codec, stored } = this.layers;
    if (stored === "words") return word;
    const least = range(this.#conjugates.count)
      .map((symmetry) => codec.pack(this.#conjugates.image(word, symmetry)))
      .reduce((a, b) => compareWords(a, 0, b, 0, codec.limbs) <= 0 ? a : b);
    return codec.unpack(least);
  }
}

// Breadth-first search on coloured stickers. It shares no code with the engines:
// no reduction, no words, no symmetry.

function stickers(puzzle) {
  return puzzle.orbits.flatMap((orbit, index) =>
    Array.from({ length: orbit.size * orbit.orientations }, (_, point) => {
      const slot = point % orbit.size;
      const turn = Math.floor(point / orbit.size) % orbit.moduli[slot];
      return `${index}:${orbit.labels[slot]}:${turn}`;
    })
  );
}

function after(state, permutation) {
  const next = [];
  state.forEach((sticker, point) => next[permutation[point]] = sticker);
  return next;
}

function movesOf(puzzle, metric) {
  return puzzle.generators.flatMap(
    ({ permutation, quarterTurns, hasPowers }) => {
      const powers = [[...permutation]];
      while (powers.at(-1).some((image, point) => image !== point)) {
        powers.push(powers.at(-1).map((point) => permutation[point]));
      }
      powers.pop();
      const used = metric === "ftm" && hasPowers
        ? powers
        : [...powers.slice(0, 1), ...powers.slice(-1)];
      const cost = metric === "qtm" ? quarterTurns : 1;
      return used.map((move) => ({ move, cost }));
    },
  );
}

function pointOf(puzzle, { orbit, slot }) {
  return puzzle.orbits.slice(0, orbit)
    .reduce(
      (total, { size, orientations }) => total + size * orientations,
      slot,
    );
}

function search(puzzle, moves, starts, depth) {
  const isLegal = (state) =>
    puzzle.illegal.every((rule) =>
      !state[pointOf(puzzle, rule)].startsWith(`${rule.orbit}:${rule.label}:`)
    );
  const seen = new Set();
  const layers = [];
  const queues = [starts];
  for (let at = 0; at < queues.length && at <= depth; at++) {
    layers[at] = (queues[at] ?? []).filter((state) =>
      isLegal(state) && !seen.has(state.join()) && seen.add(state.join())
    );
    for (const state of at < depth ? layers[at] : []) {
      for (const { move, cost } of moves) {
        (queues[at + cost] ??= []).push(after(state, move));
      }
    }
  }
  return layers;
}

/** The number of states at each depth, up to the last that has any. */
export function breadthFirstCounts(puzzle, metric, depth = Infinity) {
  const solved = stickers(puzzle);
  const moves = movesOf(puzzle, metric);
  const isHome = (state, place) =>
    state[pointOf(puzzle, place)] === solved[pointOf(puzzle, place)];
  const starts = puzzle.goals.length === 0
    ? [solved]
    : search(puzzle, moves, [solved], Infinity).flat().filter((state) =>
      puzzle.goals.some((goal) => goal.every((place) => isHome(state, place)))
    );
  const layers = search(puzzle, moves, starts, depth);
  const counts = layers.map((layer) => layer.length);
  while (counts.at(-1) === 0) counts.pop();
  return counts;
}

import { join } from "node:path";
import { DamagedFileError } from "../errors.ts";
import type { Permutation } from "../group/permutation.ts";
import type { Metric, Puzzle } from "../puzzle/puzzle.ts";
import type { Problem } from "../space/problem.ts";
import { digest } from "./format.ts";
import { readJsonFile, writeJsonFile } from "./json_file.ts";

export const MANIFEST = "manifest.json";

export interface Manifest extends Problem {
  /** Identifies the problem. Every other file carries it. */
  hash: string;
  /** The words after `run` that define the problem: the space, masks, metric. */
  definition: string[];
}

export function manifestOf(problem: Problem, definition: string[]): Manifest {
  const hash = digest([problem.space, problem.letterOrder]);
  return { hash, definition, ...problem };
}

/**
 * Identifies what was asked, leaving out what was derived from it. A folder is
 * matched by this, so that it still opens if a later release derives more.
 */
export function questionOf(puzzle: Puzzle, metric: Metric): string {
  return digest([
    metric,
    puzzle.orbits.map((o) => [o.size, o.orientations, o.labels, o.moduli]),
    puzzle.generators.map((g) => [g.permutation, g.quarterTurns, g.hasPowers]),
    puzzle.illegal.map(({ orbit, slot, label }) => [orbit, slot, label]),
    puzzle.goals.map((goal) => goal.map(({ orbit, slot }) => [orbit, slot])),
  ]);
}

export function writeManifest(folder: string, manifest: Manifest): void {
  writeJsonFile(join(folder, MANIFEST), manifest);
}

function revive<T extends { permutation: Permutation }>(item: T): T {
  return { ...item, permutation: Uint16Array.from(item.permutation) };
}

export function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST);
  const saved = readJsonFile<Manifest>(path);
  const { puzzle, space, order } = saved;
  if (!puzzle) throw new DamagedFileError(path, "it is not a manifest");
  return {
    ...saved,
    puzzle: {
      ...puzzle,
      generators: puzzle.generators.map(revive),
      vocabulary: puzzle.vocabulary.map(revive),
      symmetries: puzzle.symmetries.map((points) => Uint16Array.from(points)),
    },
    space: {
      ...space,
      moves: space.moves.map(revive),
      symmetries: space.symmetries.map(revive),
    },
    order: order === null ? null : BigInt(order),
  };
}

/**
 * God's algorithm tables and shortest solutions for permutation puzzles.
 * `docs/library.md` has examples.
 *
 * @module
 */
export {
  count,
  type CountOptions,
  defineSpace,
  layerWords,
  type PuzzleSpace,
  readSpace,
  solve,
  type SpaceOptions,
} from "./commands/library.ts";
export type { SolveOptions } from "./commands/solving.ts";
export { CosetmillError, InputError, RunFolderError } from "./errors.ts";
export type { Metric } from "./puzzle/puzzle.ts";
export type { Answer } from "./solve/answers.ts";
export type { Meter, Progress } from "./stage.ts";
export type { Row, Table } from "./tally/table.ts";

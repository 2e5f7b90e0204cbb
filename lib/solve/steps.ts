/** Long work on the main thread, written once for callers that wait and that do not. */
import { breathe } from "../stage.ts";

/** Yields wherever it may be paused, and returns its result. */
export type Steps<Result> = Generator<unknown, Result>;

export function finish<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** Lets signals and other work in between the steps. */
export async function finishPolitely<Result>(
  steps: Steps<Result>,
): Promise<Result> {
  let step = steps.next();
  for (; !step.done; step = steps.next()) await breathe();
  return step.value;
}

/** Long work is written as a generator that yields between its steps. */
import { breathe } from "./stage.ts";

export function toEnd<Result>(steps: Generator<unknown, Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** The same, but it lets signals and timers in. */
export async function toEndBreathing<Result>(
  steps: Generator<unknown, Result>,
): Promise<Result> {
  let step = steps.next();
  for (; !step.done; step = steps.next()) await breathe();
  return step.value;
}

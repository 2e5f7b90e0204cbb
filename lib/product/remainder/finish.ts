import { range, sum } from "../../arrays.ts";
import { CosetmillError } from "../../errors.ts";
import { breathe, PROCESS_BYTES, type StageOptions } from "../../stage.ts";
import { missingBatches, writeResult } from "../../store/results.ts";
import { formatBytes } from "../../units.ts";
import type { CosetPlan } from "../cosets/coset_plan.ts";
import {
  hasRemainderDepths,
  readRemainder,
  remainderSizes,
  writeRemainderDepths,
} from "../remainder_files.ts";
import type { ProductRun } from "../work.ts";
import { excessDepths, remainderCounter } from "./backward_step.ts";

/** The memory that the backward step needs for so many words. */
export function remainderBytes(words: number, limbs: number): number {
  return PROCESS_BYTES + words * (4 * limbs + 2);
}

function loadRemainder(
  run: ProductRun,
  limbs: number,
  memory: number,
): Uint32Array {
  const sizes = remainderSizes(run);
  const needed = remainderBytes(sum(sizes) / limbs, limbs);
  if (needed > memory) {
    throw new CosetmillError(
      `Cannot finish "${run.path}": the positions beyond depth ` +
        `${run.plan.work.depth} need ${formatBytes(needed)} of memory; the ` +
        `rows up to there are saved, so repeat the command with more --memory`,
    );
  }
  const packed = new Uint32Array(sum(sizes));
  let filled = 0;
  sizes.forEach((size, batch) =>
    readRemainder(run, batch, packed.subarray(filled, filled += size))
  );
  return packed;
}

/** The second pass, which needs all of the first. It is short, so never sharded. */
export async function finishRemainder(
  run: ProductRun,
  { classes, cosets, batches }: CosetPlan,
  { memory, progress }: StageOptions,
): Promise<void> {
  const missing = missingBatches(run, 1, range(batches.length));
  if (missing.length === 0 && hasRemainderDepths(run)) return;
  const { problem: { space }, plan: { work } } = run;
  const packed = loadRemainder(run, cosets.group.codec.limbs, memory);
  const excess = await excessDepths(space, classes, packed, progress);
  writeRemainderDepths(run, excess);
  const count = remainderCounter(space, cosets, packed, excess, work.classes);
  for (const batch of missing) {
    const firstDepth = work.depth + 1;
    const results = batches[batch].map(count);
    writeResult(run, { pass: 1, batch, firstDepth, cosets: results });
    await breathe();
  }
}

/** Decides a run's next round of Slurm jobs, from its files and the queue. */
import { largestArray } from "../slurm/client.ts";
import { jobsFor } from "../slurm/next_round.ts";
import { nextRoundNumber, type Round, type Settings } from "../slurm/rounds.ts";
import type { Task } from "../slurm/tasks.ts";
import type { Run } from "../store/run_folder.ts";
import { type Backlog, unfinishedShards } from "./backlog.ts";
import { COUNTING_STAGES } from "./pipeline.ts";

/** Changes whenever a job has finished any work. */
export function progressOf({ plan }: Run, backlog: Backlog): string {
  const { layers, passes, missing } = backlog;
  return [plan.hash, layers, passes, missing.length].join(" ");
}

/**
 * @param live The tasks that are queued or running.
 * @param last The folder's latest round.
 */
export async function nextRound(
  run: Run,
  backlog: Backlog,
  settings: Settings,
  live: readonly Task[],
  last?: Round,
): Promise<Round> {
  const { path, plan: { engine } } = run;
  const needs = {
    needsLayers: backlog.next === "generate",
    stage: engine === "layers" ? undefined : COUNTING_STAGES[engine]!.command,
    shards: await unfinishedShards(run, backlog, settings.shards),
  };
  // Shard 3 of 8 does not stand in for shard 3 of 16.
  const useful = live.filter(({ round, shard }) =>
    shard === undefined || round.settings.shards === settings.shards
  );
  return {
    number: nextRoundNumber(path),
    path,
    tag: last?.tag ?? `cosetmill-${crypto.randomUUID().slice(0, 8)}`,
    settings,
    progress: progressOf(run, backlog),
    jobs: jobsFor(needs, useful, await largestArray()),
  };
}

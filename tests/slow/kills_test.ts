import { assertSurvivesKills } from "../faults/kills.ts";
import { JOBS, Stage, VARIANTS } from "../faults/stages.ts";

const KILLS = 200;
const SEED = 2;

const jobs = Object.entries({ ...JOBS, ...VARIANTS });
const share = Math.ceil(KILLS / jobs.length);

for (const [name, job] of jobs) {
  Deno.test(`${name} gives the same bytes after ${share} kills`, async () => {
    using stage = await Stage.of(job);
    await assertSurvivesKills(stage, share, SEED);
  });
}

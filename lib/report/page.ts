/** Gathers from a run folder what its page shows beside the table. */
import { shellWord } from "../slurm/scripts.ts";
import type { Run } from "../store/run_folder.ts";
import { formatHtml } from "./html.ts";
import type { Report } from "./report.ts";

/** The options that choose an engine or a machine do not change the table. */
function commandOf({ definition, plan }: Run): string {
  const words = [
    ...definition,
    ...plan.depth === null ? [] : ["--depth", String(plan.depth)],
    ...plan.classes ? ["--classes"] : [],
    ...plan.symmetry ? [] : ["--no-symmetry"],
  ];
  return `cosetmill run ${words.map(shellWord).join(" ")}`;
}

export function formatPage(report: Report, run: Run): string {
  const { problem, hash } = run;
  return formatHtml({ ...report, problem, hash, command: commandOf(run) });
}

import { tally } from "../../stages/tally.ts";
import type { Command } from "../cli/command.ts";
import { DIR, type FolderOptions } from "../cli/options.ts";
import { tell } from "../cli/output.ts";
import { chosenFolder } from "../cli/question.ts";
import {
  deliverTable,
  TABLE_OPTIONS,
  type TableOptions,
} from "../cli/table_output.ts";
import { printable } from "../report/printable.ts";
import { openRun, type Run } from "../store/run_folder.ts";
import type { Table } from "../tally/table.ts";
import { strayResults } from "../verify/stray_results.ts";
import { finishedTable } from "./pipeline.ts";

interface Options extends FolderOptions, TableOptions {
  partial?: boolean;
}

function nameStrays(run: Run): void {
  for (const { name, fault } of strayResults(run)) {
    const remedy = 'set it aside with "verify --repair"';
    tell(printable(`Not counting "${name}": ${fault}; ${remedy}`));
  }
}

function finishedRows(run: Run): Table {
  const { table, isFinished } = tally(run);
  if (!isFinished) tell("The run is unfinished: these are its finished rows");
  return table;
}

export const command: Command<Options> = {
  summary: "merge the per-coset results into the table",
  options: [
    DIR,
    {
      flags: "--partial",
      help: "print the finished rows of an unfinished run",
    },
    ...TABLE_OPTIONS,
  ],
  examples: [
    "tally --dir runs/cube-ftm",
    "tally --dir runs/edges-ftm --partial --format json",
  ],
  async run(_, options): Promise<void> {
    const run = openRun(chosenFolder(options));
    nameStrays(run);
    const table = options.partial ? finishedRows(run) : finishedTable(run);
    await deliverTable(run, table, options);
  },
};

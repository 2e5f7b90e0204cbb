import { formatJson } from "../report/json.ts";
import { formatText } from "../report/text.ts";
import type { Run } from "../store/run_folder.ts";
import type { Table } from "../tally/table.ts";
import type { OptionSpec } from "./command.ts";
import { deliver } from "./output.ts";
import { oneOf } from "./values.ts";

const FORMATS = ["text", "json"] as const;

export interface TableOptions {
  format?: typeof FORMATS[number];
  output?: string;
}

export const OUTPUT: OptionSpec = {
  flags: "--output <FILE>",
  help: "write to a file instead of standard output",
};

export const TABLE_OPTIONS: readonly OptionSpec[] = [
  {
    flags: `--format <${FORMATS.join("|")}>`,
    help: "the form of the table (default: text)",
    parse: oneOf(FORMATS),
  },
  OUTPUT,
];

export async function deliverTable(
  _run: Run,
  table: Table,
  { format = "text", output }: TableOptions,
): Promise<void> {
  await Promise.resolve();
  deliver(format === "json" ? formatJson(table) : formatText(table), output);
}

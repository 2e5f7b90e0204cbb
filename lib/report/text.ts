import type { Table } from "../tally/table.ts";
import { formatCount } from "../units.ts";

export function formatText(table: Table): string {
  return table.rows.map(({ depth, positions }) =>
    `${depth}\t${formatCount(positions)}`
  ).join("\n");
}

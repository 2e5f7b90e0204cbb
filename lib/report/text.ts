import { aligned, cellsOf } from "./columns.ts";
import { notesOf, type Report, titleOf } from "./report.ts";

const BAR_CHARACTERS = 14;
const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

function histogram(counts: readonly bigint[]): string[] {
  const largest = counts.reduce((a, b) => a > b ? a : b, 1n);
  return counts.map((count) => {
    const eighths = Number(BigInt(8 * BAR_CHARACTERS) * count / largest);
    return "█".repeat(Math.floor(eighths / 8)) + EIGHTHS[eighths % 8];
  });
}

export function formatText(report: Report): string {
  const { table } = report;
  const bars = ["", ...histogram(table.rows.map((row) => row.positions))];
  const lines = aligned(cellsOf(table)).map((cells, index) =>
    [...cells, bars[index]].join("  ").trimEnd()
  );
  return [titleOf(table), "", ...lines, "", ...notesOf(report)].join("\n");
}

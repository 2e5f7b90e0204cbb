import type { Table } from "../tally/table.ts";

/** Counts are decimal strings, since they pass 2^53. */
export function formatJson(table: Table): string {
  const { space, metric, order, complete, symmetries } = table;
  const rows = table.rows.map((row) => ({
    depth: row.depth,
    positions: String(row.positions),
    classes: row.classes?.toString(),
    classes_with_inverse: row.classesWithInverse?.toString(),
  }));
  const hasClasses = rows.some((row) => row.classes !== undefined);
  return JSON.stringify({
    space,
    metric,
    order: order?.toString() ?? null,
    complete,
    symmetries: hasClasses ? symmetries : undefined,
    rows,
  });
}

import { bigSum } from "../../lib/base/arrays.ts";
import { tableFile } from "./runs.ts";

/** A complete table with these counts. */
export function tableWith(counts, changes = {}) {
  return {
    space: "test",
    metric: "ftm",
    order: bigSum(counts),
    complete: true,
    symmetries: 1,
    rows: counts.map((positions, depth) => ({ depth, positions })),
    ...changes,
  };
}

/** The positions column of a file in fixtures/tables, as a table. */
export function publishedTable(name) {
  const { metric, order, complete, positions } = tableFile(name);
  return tableWith(positions.map(BigInt), {
    space: name.replace(/-[fq]tm$/, ""),
    metric,
    order: BigInt(order),
    complete,
  });
}

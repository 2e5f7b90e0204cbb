// The tables in fixtures/computed. Each extends the published table of its name.
import assert from "node:assert/strict";
import { basename, join } from "node:path";
import { cli, column, ROOT, scratch, tableFile } from "./runs.ts";

const FOLDER = join(ROOT, "fixtures", "computed");

function readTable(file) {
  const name = basename(file, ".json");
  const table = tableFile(name, "computed");
  return {
    ...table,
    name,
    order: BigInt(table.order),
    positions: table.positions.map(Number),
  };
}

export const COMPUTED = [...Deno.readDirSync(FOLDER)]
  .map(({ name }) => name).sort().map(readTable);

/** The positions that a table's own command gives. Later options override its own. */
export async function recounted({ command }, ...options) {
  using folder = scratch();
  const output = ["--dir", folder.path, "--format", "json"];
  const { code, stdout, stderr } = await cli(
    ["run", ...command, ...options, ...output],
  );
  assert.equal(code, 0, stderr);
  return column(JSON.parse(stdout));
}

// Published tables, each spelt with the command line's options on "cube".
import assert from "node:assert/strict";
import { cli, column, published, scratch } from "./runs.ts";

const SLICE = "FR,FL,BR,BL";
const U_CORNERS = "UFR,URB,UBL,ULF";
const CROSSES = [
  "UF,UR,UB,UL",
  "DF,DR,DB,DL",
  "UF,DF,FR,FL",
  "UB,DB,BR,BL",
  "UR,DR,FR,BR",
  "UL,DL,FL,BL",
];

export const MASKS = {
  "block-1x2x2": { track: "DLB,DL,BL" },
  "block-2x2x2-ftm": { track: "DLB,DL,DB,BL" },
  "block-2x2x2-qtm": { track: "DLB DL DB BL", metric: "qtm" },
  "eo": { orient: "edges" },
  "eoline": { orient: "edges", track: "DF,DB" },
  "cross": { track: "DF,DR,DB,DL" },
  "xxcross-adjacent": { track: ["DF,DR,DB,DL", "FR,DRF", "FL,DFL"] },
  "thistlethwaite-2": {
    moves: "U,D,R,L,F2,B2",
    orient: "corners",
    place: SLICE,
    alike: SLICE,
  },
  "corner-permutation-ftm": { place: "corners" },
  "slice-half": { moves: "U D',R L',F B'" },
  "antislice-quarter": { moves: "U D,R L,F B", metric: "qtm" },
  "phase1-ftm": { orient: "edges,corners", place: SLICE, alike: SLICE },
  "reid-1998-ftm": {
    track: SLICE,
    orient: "corners",
    place: U_CORNERS,
    alike: U_CORNERS,
  },
  "cross-any-colour": { goal: CROSSES },
};

/** Runs a table's options and compares the rows, by default all of them. */
export async function checkMask(name, depth = Infinity, extra = []) {
  using folder = scratch();
  const options = Object.entries(MASKS[name]).flatMap(([option, values]) =>
    [values].flat().flatMap((value) => [`--${option}`, value])
  );
  if (depth < Infinity) options.push("--depth", String(depth));
  const { code, stdout, stderr } = await cli(
    ["run", "cube", ...options, ...extra, "--format", "json"],
    { cwd: folder.path },
  );
  assert.equal(code, 0, stderr);
  const table = JSON.parse(stdout);
  const { order, positions } = published(name);
  assert.equal(table.order, String(order));
  assert.deepEqual(column(table), positions.slice(0, depth + 1));
  return table;
}

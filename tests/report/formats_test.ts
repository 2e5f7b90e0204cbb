import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { formatCsv } from "../../lib/report/csv.ts";
import { formatJson } from "../../lib/report/json.ts";
import { formatMarkdown } from "../../lib/report/markdown.ts";
import { formatOrder, formatQuotient } from "../../lib/report/numbers.ts";
import { formatSvg } from "../../lib/report/plots.ts";
import { meanDistance } from "../../lib/report/report.ts";
import { formatText } from "../../lib/report/text.ts";
import { ROOT } from "../support/runs.ts";
import { publishedTable, tableWith } from "../support/tables.ts";

const finished = (table) => ({ table, isFinished: true });
const named = (space) => finished(tableWith([1n, 2n], { space }));

Deno.test("the text table, in full", () => {
  const table = tableWith([1n, 0n, 1999n, 8000n], { symmetries: 4 });
  table.rows.forEach((row) => row.classes = (row.positions + 3n) / 4n);
  assert.equal(
    formatText(finished(table)),
    `test, face-turn metric

Depth  Positions  Classes   Share  Cumulative  Branching
    0          1        1   0.01%           1          -
    1          0        0   0.00%           1       0.00
    2      1,999      500  19.99%       2,000          -  ███▍
    3      8,000    2,000  80.00%      10,000       4.00  ██████████████

Complete: 10,000 positions, maximum distance 3, mean distance 2.7998.
Classes are under a group of 4 symmetries of the moves and the goal.`,
  );
});

Deno.test("figures stay right beyond floating point", () => {
  assert.equal(meanDistance(publishedTable("2x2x2-ftm")), "8.7556");
  assert.equal(formatQuotient(2n, 3n), "0.67");
  assert.equal(formatQuotient(9999n, 10n ** 404n), "1.0e-400");
  assert.equal(formatOrder(4024n * 10n ** 2564n), "about 4.02e2567");
  const deepest = formatCsv(finished(publishedTable("cube-ftm"))).split("\n");
  assert.match(deepest.at(-1), /^15,91365146187124313,0\.21,.*,13\.07,cube,/);
});

Deno.test("a table that is not whole says so in every format, and has no mean", () => {
  const table = tableWith([1n, 18n], { complete: false, order: 1000n });
  for (const format of [formatText, formatMarkdown, formatSvg]) {
    const cut = format(finished(table));
    assert.match(cut, /Through depth 1 only: 19 of 1,000 positions/);
    assert.doesNotMatch(cut, /mean|Complete|UNFINISHED/);
    assert.match(format({ table, isFinished: false }), /UNFINISHED, through/);
    const empty = { table: { ...table, rows: [] }, isFinished: false };
    assert.match(format(empty), /UNFINISHED: no depth/);
  }
  const rows = parse(formatCsv(finished(table)), { columns: true });
  assert.deepEqual(rows.map((row) => row.complete), ["false", "false"]);
  const unknown = formatText(finished({ ...table, order: null }));
  assert.match(unknown, /19 positions; more may lie deeper/);
  assert.doesNotMatch(unknown, /%/);
});

Deno.test("a name cannot steer a terminal", () => {
  const name = "a\x1b[2J\x9b\r\n\u202eb";
  const formats = [formatText, formatCsv, formatMarkdown, formatSvg];
  for (const text of formats.map((format) => format(named(name)))) {
    assert.doesNotMatch(text.replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
  }
  const json = formatJson(named(name).table);
  assert.doesNotMatch(json, /[\p{Cc}\u202e]/u);
  assert.equal(JSON.parse(json).space, name);
});

Deno.test("a name is one cell of CSV, and never a formula", () => {
  const cells = {
    'a "b", c': 'a "b", c',
    "=1+1": "'=1+1",
    " @SUM(A1)": "' @SUM(A1)",
    "-2": "'-2",
    "x;+1": "x;'+1",
    "top-spin-8": "top-spin-8",
  };
  for (const [name, cell] of Object.entries(cells)) {
    const rows = parse(formatCsv(named(name)), { columns: true });
    assert.deepEqual(rows.map((row) => row.space), [cell, cell]);
  }
});

Deno.test("a name is plain text in Markdown and SVG", () => {
  const name = "<img src=x> [a](http://b.c) *d* _e_ `f` | $g$ &amp; www.h.i";
  const heading = formatMarkdown(named(name)).split("\n")[0].slice(3);
  assert.match(heading.replace(/&#\d+;/g, ""), /^[a-z ,-]+$/);
  assert.equal(
    heading.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code)),
    `${name}, face-turn metric`,
  );
  assert.doesNotMatch(formatSvg(named(name)), /<img|&amp;/);
});

Deno.test("the manual's plot is what the code draws", () => {
  const path = join(ROOT, "docs", "distribution.svg");
  const plot = formatSvg(finished(publishedTable("edges-ftm")));
  assert.equal(readFileSync(path, "utf8"), `${plot}\n`);
});

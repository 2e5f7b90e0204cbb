import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { finishRun, prepareRun } from "../../lib/run/pipeline.ts";
import { SILENT } from "../../lib/base/stage.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A temporary folder, removed at the end of a `using` block. */
export function scratch() {
  const path = Deno.makeTempDirSync({ prefix: "cosetmill-" });
  return {
    path,
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

export function machine(changes = {}) {
  return {
    threads: 1,
    memory: 2 ** 31,
    kernel: "simd",
    progress: SILENT,
    signal: new AbortController().signal,
    ...changes,
  };
}

/** Creates and plans a run folder, and runs nothing. */
export function planIn(path, puzzle, metric, request = {}, options = {}) {
  const question = { puzzle, metric, path, definition: [puzzle.name] };
  return prepareRun(question, request, machine(options));
}

/** The table from the whole pipeline, in a folder that is then removed. */
export async function tableOf(puzzle, metric, request = {}, options = {}) {
  using folder = scratch();
  const run = await planIn(folder.path, puzzle, metric, request, options);
  return await finishRun(run, machine(options));
}

/** One column of a table, or of its JSON, as numbers. */
export function column(table, name = "positions") {
  return table.rows.map((row) => Number(row[name]));
}

/** A table's file in a folder of fixtures/. Its counts are strings. */
export function tableFile(name, folder = "tables") {
  const path = join(ROOT, "fixtures", folder, `${name}.json`);
  return JSON.parse(readFileSync(path, "utf8"));
}

/** A table from fixtures/tables, with its columns as numbers. */
export function published(name) {
  const table = tableFile(name);
  return {
    order: BigInt(table.order),
    positions: table.positions.map(Number),
    classes: table.classes?.map(Number),
    classesWithInverse: table.classes_with_inverse?.map(Number),
  };
}

/**
 * Each column of a table, in full or through a depth, as far as it is published.
 * The class columns may be missing only if the request had no `classes`.
 */
export function assertPublished(table, name, depth, { classes } = {}) {
  const { order: _, ...columns } = published(name);
  const rows = (depth ?? columns.positions.length - 1) + 1;
  assert.equal(table.rows.length, rows, `${table.rows.length} rows of ${rows}`);
  for (const [key, counts] of Object.entries(columns)) {
    if (!counts) continue;
    const isPresent = table.rows.some((row) => row[key] !== undefined);
    if (!isPresent && key !== "positions" && !classes) continue;
    assert.ok(isPresent, `the table lacks the column "${key}" of ${name}`);
    const found = column(table, key).slice(0, counts.length);
    const expected = counts.slice(0, rows);
    const fault = `"${key}" has ${found}, and ${name} has ${expected}`;
    assert.deepEqual(found, expected, fault);
  }
}

/** Deno's flags for what a command's task allows, in this checkout or another. */
export function permissionsOf(command, root = ROOT) {
  const { tasks } = JSON.parse(readFileSync(join(root, "deno.json"), "utf8"));
  return (tasks[command] ?? tasks.help).match(/--allow-[^ ']+/g);
}

/** Starts a command as users do, with only its task's permissions. */
export function spawnTask(words, { cwd = ROOT, env = {} } = {}) {
  const config = join(ROOT, "deno.json");
  return new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--quiet",
      "--config",
      config,
      ...permissionsOf(words[0]),
      join(ROOT, "main.ts"),
      ...words,
    ],
    cwd,
    env: { NO_COLOR: "1", COSETMILL_TASK: "", ...env },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

/** Runs a command to its end. */
export async function cli(words, { input = "", ...options } = {}) {
  const child = spawnTask(words, options);
  const bytes = typeof input === "string"
    ? new TextEncoder().encode(input)
    : input;
  const fed = ReadableStream.from([bytes]).pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await fed;
  const text = (bytes) => new TextDecoder().decode(bytes);
  return { code, stdout: text(stdout), stderr: text(stderr) };
}

// A benchmark is an async function that returns outcomes, made by `atLeast`,
// `atMost`, `figure` or `skipped`. Each group's file exports them as
// `BENCHMARKS`, an object by name; `isLong` ones run only when named.
import assert from "node:assert/strict";
import { join } from "node:path";
import { folderBytes } from "../../lib/base/machine.ts";
import {
  column,
  permissionsOf,
  published,
  ROOT,
  scratch,
} from "../support/runs.ts";
import process from "node:process";

/** GNU time, which reports a child's CPU time and peak memory. */
const TIME = "/usr/bin/time";

/** Of a race. With 1, each side runs once. */
const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 3);

/** A checkout of the first release, commit 8323d1b, if there is one. */
export const FIRST_RELEASE = Deno.env.get("FIRST_RELEASE");

export function atLeast(what, measured, target, detail) {
  return {
    what,
    measured,
    target: `≥ ${target}`,
    isMet: measured >= target,
    detail,
  };
}

export function atMost(what, measured, target, detail) {
  return {
    what,
    measured,
    target: `≤ ${target}`,
    isMet: measured <= target,
    detail,
  };
}

/** A measurement that has no target. */
export function figure(what, measured, detail = "") {
  return { what, measured, detail };
}

export function skipped(what, variable) {
  return { what, detail: `set ${variable} to the peer's path` };
}

export function versus(ours, theirs) {
  return `${ours.toFixed(2)} s against ${theirs.toFixed(2)} s`;
}

/** Marks a benchmark that runs only when it is named. */
export function long(benchmark) {
  return Object.assign(benchmark, { isLong: true });
}

/** The CPU seconds that this process spends in `work`. */
export function cpuSecondsOf(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Runs a program to its end: its output, seconds (`cpu`, `wall`) and peak `megabytes`. */
export async function measure(program, words, { input = "", cwd, env } = {}) {
  using folder = scratch();
  const report = join(folder.path, "time");
  const child = new Deno.Command(TIME, {
    args: ["-o", report, "-f", "%U %S %e %M", program, ...words],
    cwd,
    env,
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const fed = ReadableStream.from([new TextEncoder().encode(input)]).pipeTo(
    child.stdin,
  );
  const [output] = await Promise.all([child.output(), fed]);
  const [stdout, stderr] = [output.stdout, output.stderr]
    .map((bytes) => new TextDecoder().decode(bytes));
  assert.equal(output.code, 0, `${program} ${words.join(" ")}: ${stderr}`);
  const [user, system, wall, kilobytes] = Deno.readTextFileSync(report).split(
    " ",
  ).map(Number);
  return {
    stdout,
    stderr,
    cpu: user + system,
    wall,
    megabytes: kilobytes / 1024,
  };
}

/** One of our commands, as a whole process, from this checkout or another. */
export function cosetmill(words, { root = ROOT, ...options } = {}) {
  const config = join(root, "deno.json");
  const launch = [
    "run",
    ...permissionsOf(words[0], root),
    "--config",
    config,
    join(root, "main.ts"),
  ];
  return measure(Deno.execPath(), [...launch, ...words.map(String)], options);
}

/** `run` from an empty folder. The counts must match the named published table. */
export async function timedRun(words, tableName, options = {}) {
  using folder = scratch();
  const result = await cosetmill([
    "run",
    ...words,
    "--dir",
    folder.path,
    "--format",
    "json",
  ], options);
  const counts = column(JSON.parse(result.stdout));
  if (tableName) {
    const { positions } = published(tableName);
    assert.deepEqual(
      counts.slice(0, positions.length),
      positions.slice(0, counts.length),
    );
  }
  return { ...result, counts, bytes: folderBytes(folder.path) };
}

/** A contestant: `run` on one thread. */
export function onOneThread(words, table) {
  return () => timedRun([...words, "--threads", 1], table);
}

/** The median run of each contestant, from rounds in which they take turns. */
export async function takingTurns(...contestants) {
  const runs = contestants.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, run] of contestants.entries()) runs[at].push(await run());
  }
  return runs.map((own) => own.sort((a, b) => a.cpu - b.cpu)[ROUNDS >> 1]);
}

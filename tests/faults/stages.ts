/** A small job for each stage, and the folders before and after a clean run. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { tally } from "../../stages/tally.ts";
import { openRun } from "../../lib/store/run_folder.ts";
import { fingerprints } from "../support/folders.ts";
import { cosetmill, start, succeed } from "../support/processes.ts";
import { column, machine, published, scratch } from "../support/runs.ts";

/** `table` names the published counts that the job must give. */
export const JOBS = {
  generate: {
    command: "generate",
    question: "2x2x2 --depth 6 --engine layers",
    table: "2x2x2-ftm",
  },
  product: {
    command: "product",
    question: "2x2x2 --depth 8 --store 4 --letters 3 --engine product",
    table: "2x2x2-ftm",
  },
  sweep: {
    command: "sweep",
    question: "corners --depth 5 --no-symmetry --engine sweep",
    table: "corners-ftm",
  },
  stream: {
    command: "stream",
    question: "2x2x2 --depth 6 --store 3 --engine stream",
    table: "2x2x2-ftm",
  },
  tally: {
    command: "tally",
    question: "pancake-8 --engine layers",
    table: "pancake-8",
  },
};

/** The stages' other ways of working, which write other files. */
export const VARIANTS = {
  "product with a remainder and classes": {
    command: "product",
    question: "2x2x2 --store 5 --engine product --classes",
    table: "2x2x2-ftm",
  },
  "sweep with classes": {
    ...JOBS.sweep,
    question: `${JOBS.sweep.question} --classes`,
  },
  "sweep that discards": { ...JOBS.sweep, discard: true },
  "stream that writes": {
    command: "stream",
    question: "2x2x2 --depth 6 --store 4 --engine stream --write",
    oneStep: /^(results|representatives)\//,
    table: "2x2x2-ftm",
  },
  "first-z": {
    command: "stream",
    question: "2x2x2 --depth 6 --store 4 --engine first-z",
    table: "2x2x2-ftm",
  },
};

/** Stated, so that every machine makes the same plan. */
const MACHINE = ["--threads", "2", "--memory", "1G"];

export class Stage {
  #folder = scratch();
  #copies = 0;

  constructor(job) {
    this.job = job;
    this.before = join(this.#folder.path, "before");
  }

  /** Prepares the stage's input, and runs it once without a fault. */
  static async of(job) {
    const stage = new Stage(job);
    const question = job.question.split(" ");
    if (job.command === "generate") Deno.mkdirSync(stage.before);
    else {
      const earlier = job.command === "tally" ? "run" : "generate";
      const words = [earlier, ...question, ...MACHINE, "--dir", stage.before];
      await succeed(cosetmill(words));
    }
    stage.given = fingerprints(stage.before);
    stage.after = stage.copy();
    const startedAt = performance.now();
    await succeed(cosetmill(stage.words(stage.after)));
    stage.milliseconds = performance.now() - startedAt;
    stage.expected = fingerprints(stage.after);
    stage.outputs = Object.keys(stage.expected)
      .filter((name) => !(name in stage.given));
    stage.table = tally(openRun(stage.after)).table;
    const counts = column(stage.table);
    const { positions } = published(job.table);
    assert.ok(counts.length > 5);
    assert.deepEqual(counts, positions.slice(0, counts.length));
    return stage;
  }

  /** A new folder, as the stage finds it or as `from` is. */
  copy(from = this.before) {
    const path = join(this.#folder.path, String(this.#copies++));
    cpSync(from, path, { recursive: true });
    return path;
  }

  words(path) {
    const { command, question, discard } = this.job;
    const own = {
      generate: [...question.split(" "), ...MACHINE],
      tally: ["--output", join(path, "table.txt")],
    }[command] ?? MACHINE;
    return [command, ...own, ...discard ? ["--discard"] : [], "--dir", path];
  }

  /** For running the stage within the test's own process. */
  options(changes = {}) {
    return machine({ discard: this.job.discard, ...changes });
  }

  start(path, sabotage = undefined, more = []) {
    return start(cosetmill([...this.words(path), ...more], sabotage));
  }

  /** The folder holds the bytes of a clean run, and nothing else. */
  assertClean(path) {
    assert.deepEqual(fingerprints(path), this.expected);
  }

  /** The same command again must end as if nothing had happened. */
  async assertResumes(path) {
    await succeed(cosetmill(this.words(path)));
    this.assertClean(path);
  }

  [Symbol.dispose]() {
    this.#folder[Symbol.dispose]();
  }
}

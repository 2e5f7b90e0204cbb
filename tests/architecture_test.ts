import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { ROOT } from "./support/runs.ts";

/** From the top down. A module imports only from its own tier or a later one. */
const TIERS = [
  /^(main\.ts|lib\/mod\.ts)$/,
  /^lib\/commands\//,
  /^(stages|lib\/cli)\//,
  /^lib\/(?!(space|puzzle|group|notation|wasm)\/)\w+\//,
  /^lib\//,
];

function sourceOf(path) {
  return Deno.readTextFileSync(join(ROOT, path));
}

/** Static, dynamic and type imports alike. */
function importsOf(path) {
  const specifiers = sourceOf(path).matchAll(
    /(?:from|import\()\s*"(\.[^"]+)"/g,
  );
  return [...specifiers]
    .map(([, name]) => relative(ROOT, join(ROOT, dirname(path), name)))
    .filter((target) => target.endsWith(".ts"));
}

const MODULES = ["stages", "lib"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts")).map((name) => join(folder, name))
).concat("main.ts");
const IMPORTS = new Map(MODULES.map((path) => [path, importsOf(path)]));

function importsWhere(isWrong) {
  return [...IMPORTS].flatMap(([from, targets]) =>
    targets.filter((to) => isWrong(from, to)).map((to) => `${from} → ${to}`)
  );
}

Deno.test("imports point one way, and no stage imports another", () => {
  const tierOf = (path) => TIERS.findIndex((tier) => tier.test(path));
  const isStage = (path) => path.startsWith("stages/");
  assert.ok(IMPORTS.get("main.ts").length > 10);
  assert.deepEqual(importsWhere((from, to) => tierOf(to) < tierOf(from)), []);
  assert.deepEqual(
    importsWhere((from, to) =>
      isStage(from) && (isStage(to) || to.startsWith("lib/cli/"))
    ),
    [],
  );
});

Deno.test("imports make no cycle", () => {
  const cycles = [];
  const done = new Set();
  const visit = (path, trail) => {
    if (trail.includes(path)) {
      cycles.push([...trail.slice(trail.indexOf(path)), path].join(" → "));
    } else if (!done.has(path)) {
      for (const next of IMPORTS.get(path)) visit(next, [...trail, path]);
      done.add(path);
    }
  };
  for (const path of MODULES) visit(path, []);
  assert.deepEqual(cycles, []);
});

Deno.test("the mathematics knows nothing of files or terminals", () => {
  const pure = MODULES.filter((path) =>
    /^lib\/(space|puzzle|group|notation|wasm)\//.test(path)
  );
  assert.ok(pure.length > 20);
  const usesPlatform = (path) =>
    /\bDeno\.|"node:|console\./.test(sourceOf(path));
  assert.deepEqual(pure.filter(usesPlatform), []);
});

Deno.test("every module is used, and none reads the published tables", () => {
  const used = new Set([...IMPORTS.values()].flat());
  const isEntry = (path) =>
    TIERS[0].test(path) || /^lib\/launch\/|worker\.ts$/.test(path);
  assert.deepEqual(MODULES.filter((p) => !used.has(p) && !isEntry(p)), []);
  assert.deepEqual(MODULES.filter((p) => /fixtures\//.test(sourceOf(p))), []);
});

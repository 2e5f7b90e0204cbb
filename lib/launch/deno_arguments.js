// @ts-check
/**
 * How to start a command without `deno task` and without a network. It is
 * JavaScript because Node runs it for the npm launcher, and Deno for Slurm jobs.
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";

/** Imports that name a file within a package, not the package itself. */
const SUBPATHS = [
  "csv-parse/sync",
  "linkedom/worker",
  "msgpackr/pack",
  "msgpackr/unpack",
];

/** @type {(name: string) => string} */
const projectFile = (name) =>
  fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** @type {(name: string) => Record<string, Record<string, string>>} */
const readConfiguration = (name) =>
  JSON.parse(readFileSync(projectFile(name), "utf8"));

/**
 * The permissions of a command's task. Anything else can only print help.
 * @param {string} command
 * @returns {string[]}
 */
function permissionsOf(command) {
  const { tasks } = readConfiguration("deno.json");
  const task = Object.hasOwn(tasks, command) ? tasks[command] : "";
  const isCommand = task.endsWith(` main.ts ${command}`);
  return (isCommand ? task : tasks.help).match(/--allow-[^ ']+/g) ?? [];
}

/**
 * Adds all that a package of ES modules imports in turn. Deno follows a
 * `require` by itself, but finds an `import` only in the map.
 * @param {Record<string, string>} imports
 * @param {string} name A package that is in the map already.
 */
function addIndirectImports(imports, name) {
  const entry = imports[name];
  const folder = `/node_modules/${name}/`;
  const root = entry.slice(0, entry.lastIndexOf(folder)) + folder;
  const { type, dependencies = {} } = JSON.parse(
    readFileSync(new URL("package.json", root), "utf8"),
  );
  if (type !== "module") return;
  for (const other of Object.keys(dependencies)) {
    if (other in imports) continue;
    imports[other] = pathToFileURL(createRequire(entry).resolve(other)).href;
    addIndirectImports(imports, other);
  }
}

/**
 * Where the dependencies come from: Deno's cache in a checkout, or else the
 * files that npm installed. Those are named in an import map, because Deno runs
 * no TypeScript from under a node_modules folder that it resolves by itself.
 * @returns {string[]}
 */
function dependencyArguments() {
  const { dependencies } = readConfiguration("package.json");
  const imports = Object.fromEntries(
    [...Object.keys(dependencies), ...SUBPATHS]
      .map((specifier) => [specifier, import.meta.resolve(specifier)]),
  );
  if (Object.values(imports).some((url) => !url.includes("/node_modules/"))) {
    return [`--config=${projectFile("deno.json")}`];
  }
  addIndirectImports(imports, "@observablehq/plot");
  const map = encodeURIComponent(JSON.stringify({ imports }));
  return [
    "--no-config",
    "--node-modules-dir=none",
    "--unstable-detect-cjs",
    `--import-map=data:application/json,${map}`,
  ];
}

/**
 * Deno's flag that runs a module of this folder before the program.
 * @param {string} module
 * @returns {string}
 */
export function preloading(module) {
  // Deno reads a comma here as the start of another module.
  return `--preload=${
    new URL(module, import.meta.url).href.replace(/,/g, "%2C")
  }`;
}

/**
 * Deno's arguments for a command line.
 * @param {readonly string[]} words The command and its own arguments.
 * @param {readonly string[]} flags Further flags for Deno itself.
 * @returns {string[]}
 */
export function denoArguments(words, flags = []) {
  return [
    "run",
    "--cached-only",
    ...dependencyArguments(),
    ...permissionsOf(words[0]),
    ...flags,
    projectFile("main.ts"),
    ...words,
  ];
}

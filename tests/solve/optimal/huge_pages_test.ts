import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { permissionsOf } from "../../support/runs.ts";

const MODULE = import.meta.resolve("../../../lib/solve/optimal/huge_pages.ts");

/** Prints the flags of its own mappings, while it holds a table's memory. */
const PROGRAM = `
  import { createTableMemory } from "${MODULE}";
  globalThis.held = createTableMemory(2 ** 26);
  const args = ["/proc/" + Deno.pid + "/smaps"];
  new Deno.Command("/bin/cat", { args, stdout: "inherit" }).outputSync();
`;

async function asksForHugePages(permissions) {
  const program = `data:text/javascript,${encodeURIComponent(PROGRAM)}`;
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-config", "--no-prompt", ...permissions, program],
  }).output();
  const decoder = new TextDecoder();
  assert.equal(code, 0, decoder.decode(stderr));
  return /^Size: +65536 kB\n(?:(?!VmFlags).*\n)+VmFlags:.* hg\b/m
    .test(decoder.decode(stdout));
}

Deno.test({
  name: "the solving tasks ask for huge pages, and the others do without",
  ignore: Deno.build.arch !== "x86_64" ||
    !existsSync("/sys/kernel/mm/transparent_hugepage"),
  async fn() {
    assert.ok(await asksForHugePages(permissionsOf("solve")));
    assert.ok(await asksForHugePages(permissionsOf("cases")));
    assert.ok(!await asksForHugePages(permissionsOf("run")));
  },
});

import { checkMask, MASKS } from "../support/masks.ts";

for (const name of Object.keys(MASKS)) {
  Deno.test(`options give all of the table ${name}`, async () => {
    await checkMask(name, Infinity, ["--discard"]);
  });
}

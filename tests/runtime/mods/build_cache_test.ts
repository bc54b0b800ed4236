/** Tests that a mod's cached bundle is not reused after its dependencies or the SDK change. */
import assert from "node:assert/strict";
import { mod, prepare, run } from "./temp_mods.ts";

Deno.test("a mod is built again when its dependency, its optional dependency or the SDK differs", async () => {
  const user = mod("user", { optionalDependencies: { base: "*" } }, {
    "main.ts": `import { n } from "mod:base"; import { k } from "@rockpool/sdk"; export default () => k + (n ?? 0);`,
  });
  const base = (n: number) => mod("base", { exports: "api.ts" }, { "api.ts": `export const n = ${n};` });
  const sdk = (k: number) => ({ "sdk/mod.ts": `export const k = ${k};` });
  const results = [];
  for (const others of [[base(1), sdk(10)], [base(2), sdk(10)], [sdk(10)], [base(1), sdk(20)], [base(1), sdk(10)]]) {
    results.push((await run((await prepare([user, ...others])).ready.at(-1)!)).sandbox.call(0, 0, 0));
  }
  assert.deepEqual(results, [11, 12, 10, 21, 11]);
});

import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BuildCache } from "../../../runtime/mods/build_cache.ts";
import { inFolder, mod, prepare, run } from "./workshop.ts";

Deno.test("an entry outlasts its process, and a damaged one is a miss", () =>
  inFolder({}, (root) => {
    new BuildCache(root).set("key", { code: "é" });
    assert.deepEqual(["key", "other"].map((key) => new BuildCache(root).get(key)), [{ code: "é" }, undefined]);
    const path = join(root, [...Deno.readDirSync(root)][0].name);
    Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace("é", "e"));
    assert.equal(new BuildCache(root).get("key"), undefined);

    const unwritable = new BuildCache(join(path, "inside a file"));
    unwritable.set("key", 1);
    assert.equal(unwritable.get("key"), 1);
  }));

Deno.test("old entries are pruned from the disk, and other files are not", () =>
  inFolder({ ["0".repeat(64)]: "", "notes.txt": "" }, (root) => {
    for (const { name } of Deno.readDirSync(root)) {
      Deno.truncateSync(join(root, name), 100 << 20);
      Deno.utimeSync(join(root, name), 0, 0);
    }
    new BuildCache(root).set("key", 1);
    assert.equal(new BuildCache(root).get("key"), 1);
    assert.deepEqual(
      [...Deno.readDirSync(root)].map(({ name }) => name).filter((name) => /^(0+|notes.txt)$/.test(name)),
      ["notes.txt"],
    );
  }));

Deno.test("a build stands until an input is touched, even in mid-build", () =>
  inFolder({ input: "a" }, async (root) => {
    const [cache, path] = [new BuildCache(undefined), join(root, "input")];
    let builds = 0;
    const save = (text: string) => Deno.writeTextFileSync(path, text);
    const build = async (meanwhile = () => {}) => {
      await sleep(80);
      return cache.untilTouched("key", () => {
        const value = `${Deno.readTextFileSync(path)}${++builds}`;
        meanwhile();
        return Promise.resolve({ value, inputs: [path] });
      });
    };
    assert.deepEqual([await build(), await build()], ["a1", "a1"]);
    save("b");
    assert.deepEqual([await build(() => save("c")), await build(), await build()], ["b2", "c3", "c3"]);
  }));

Deno.test("a mod is built again when its dependency, its optional dependency or the SDK differs", async () => {
  const user = mod("user", { optionalDependencies: { base: "*" } }, {
    "main.ts": `import { n } from "mod:base"; import { k } from "@rockpool/sdk"; export default () => k + (n ?? 0);`,
  });
  const base = (n: number) => mod("base", { exports: "api.ts" }, { "api.ts": `export const n = ${n};` });
  const sdk = (k: number) => ({ "sdk/mod.ts": `export const k = ${k};` });
  const results = [];
  for (const others of [[base(1), sdk(10)], [base(2), sdk(10)], [sdk(10)], [base(1), sdk(20)], [base(1), sdk(10)]]) {
    results.push((await run((await prepare([user, ...others])).ready.at(-1)!)).box.call(0, 0, 0));
  }
  assert.deepEqual(results, [11, 12, 10, 21, 11]);
});

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Cache } from "../../../runtime/cache/cache.ts";
import { cacheUntilInputsChange } from "../../../runtime/cache/mod.ts";
import { inFolder } from "../mods/temp_mods.ts";

Deno.test("an entry outlasts its process, and a damaged one is a miss", () =>
  inFolder({}, (root) => {
    new Cache(root, "recipe").set("key", { code: "é" });
    assert.deepEqual(["key", "other"].map((key) => new Cache(root, "recipe").get(key)), [{ code: "é" }, undefined]);
    const path = join(root, [...Deno.readDirSync(root)][0].name);
    Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace("é", "e"));
    assert.equal(new Cache(root, "recipe").get("key"), undefined);

    const unwritable = new Cache(join(path, "inside a file"), "recipe");
    unwritable.set("key", 1);
    assert.equal(unwritable.get("key"), 1);
  }));

Deno.test("old entries are pruned from the disk, and other files are not", () =>
  inFolder({ ["0".repeat(64)]: "", "notes.txt": "" }, (root) => {
    for (const { name } of Deno.readDirSync(root)) {
      Deno.truncateSync(join(root, name), 100 << 20);
      Deno.utimeSync(join(root, name), 0, 0);
    }
    new Cache(root, "recipe").set("key", 1);
    assert.equal(new Cache(root, "recipe").get("key"), 1);
    assert.deepEqual(
      [...Deno.readDirSync(root)].map(({ name }) => name).filter((name) => /^(0+|notes.txt)$/.test(name)),
      ["notes.txt"],
    );
  }));

Deno.test("a build stands until an input is touched, even in mid-build", () =>
  inFolder({ input: "a" }, async (root) => {
    const [cache, path] = [new Cache(undefined, "recipe"), join(root, "input")];
    let builds = 0;
    const save = (text: string) => Deno.writeTextFileSync(path, text);
    const build = async (meanwhile = () => {}) => {
      await sleep(80);
      return cacheUntilInputsChange(cache, "key", () => {
        const value = `${Deno.readTextFileSync(path)}${++builds}`;
        meanwhile();
        return Promise.resolve({ value, inputs: [path] });
      });
    };
    assert.deepEqual([await build(), await build()], ["a1", "a1"]);
    save("b");
    assert.deepEqual([await build(() => save("c")), await build(), await build()], ["b2", "c3", "c3"]);
  }));

Deno.test("bytes come back as they went in, and no damage to an entry gets through", () =>
  inFolder({}, (root) => {
    const cache = new Cache(root, "recipe");
    cache.set("key", { lines: Uint8Array.of(10, 0, 10), nested: [Buffer.from([255]), new Uint8Array(), null] });
    const value = { lines: Uint8Array.of(10, 0, 10), nested: [Uint8Array.of(255), new Uint8Array(), null] };
    assert.deepEqual([cache.get("key"), new Cache(root, "other recipe").get("key")], [value, undefined]);
    const path = join(root, [...Deno.readDirSync(root)][0].name);
    const entry = Deno.readFileSync(path);
    for (let at = 0; at < entry.length; at++) {
      for (const damaged of [entry.subarray(0, at), entry.with(at, entry[at] ^ 1)]) {
        Deno.writeFileSync(path, damaged);
        assert.equal(cache.get("key"), undefined);
      }
    }
    cache.set("key", value);
    assert.deepEqual(cache.get("key"), value);
  }));

Deno.test("an entry that is in use outlasts a newer one that is not", () =>
  inFolder({}, (root) => {
    new Cache(root, "recipe").set("used", 1);
    Deno.utimeSync(join(root, [...Deno.readDirSync(root)][0].name), 0, 0);
    const idle = join(root, "0".repeat(64));
    Deno.writeTextFileSync(idle, "");
    Deno.truncateSync(idle, 100 << 20);
    Deno.utimeSync(idle, 1000, 1000);
    const cache = new Cache(root, "recipe");
    cache.get("used");
    cache.set("new", 2);
    assert.deepEqual([cache.get("used"), [...Deno.readDirSync(root)].length], [1, 2]);
  }));

/** Tests of the build cache: persistence, damaged entries, pruning, and invalidation when an input file changes. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { Cache } from "../../../runtime/cache/cache.ts";
import { cacheUntilInputsChange } from "../../../runtime/cache/mod.ts";
import { inFolder } from "../mods/temp_mods.ts";

Deno.test("an entry is read by a later cache on the same folder, and a damaged one is a miss", () =>
  inFolder({}, (root) => {
    new Cache(root, "version").set("key", { code: "é" });
    assert.deepEqual(["key", "other"].map((key) => new Cache(root, "version").get(key)), [{ code: "é" }, undefined]);
    const path = join(root, [...Deno.readDirSync(root)][0].name);
    Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace("é", "e"));
    assert.equal(new Cache(root, "version").get("key"), undefined);

    const unwritable = new Cache(join(path, "inside a file"), "version");
    unwritable.set("key", 1);
    assert.equal(unwritable.get("key"), 1);
  }));

Deno.test("old entries are pruned from the disk, and other files are not", () =>
  inFolder({ ["0".repeat(64)]: "", "notes.txt": "" }, (root) => {
    for (const { name } of Deno.readDirSync(root)) {
      Deno.truncateSync(join(root, name), 100 << 20);
      Deno.utimeSync(join(root, name), 0, 0);
    }
    new Cache(root, "version").set("key", 1);
    assert.equal(new Cache(root, "version").get("key"), 1);
    assert.deepEqual(
      [...Deno.readDirSync(root)].map(({ name }) => name).filter((name) => /^(0+|notes.txt)$/.test(name)),
      ["notes.txt"],
    );
  }));

Deno.test("a build is cached until an input changes, even if it changes during the build", () =>
  inFolder({ input: "a" }, async (root) => {
    const [cache, path] = [new Cache(undefined, "version"), join(root, "input")];
    let builds = 0;
    // A file's ctime cannot be set, so this clock starts a day ahead. The mtimes set below are then always the later.
    let now = Date.now() + 24 * 60 * 60 * 1000;
    const save = (text: string) => {
      Deno.writeTextFileSync(path, text);
      Deno.utimeSync(path, new Date(now), new Date(now));
    };
    const build = (meanwhile = () => {}) => {
      now += 10_000;
      return cacheUntilInputsChange(cache, "key", () => {
        const value = `${Deno.readTextFileSync(path)}${++builds}`;
        meanwhile();
        return Promise.resolve({ value, inputs: [path] });
      }, () => now);
    };
    assert.deepEqual([await build(), await build()], ["a1", "a1"]);
    save("b");
    assert.deepEqual([await build(() => save("c")), await build(), await build()], ["b2", "c3", "c3"]);
  }));

Deno.test("byte arrays round-trip, and every truncated or altered entry is a miss", () =>
  inFolder({}, (root) => {
    const cache = new Cache(root, "version");
    cache.set("key", { lines: Uint8Array.of(10, 0, 10), nested: [Buffer.from([255]), new Uint8Array(), null] });
    const value = { lines: Uint8Array.of(10, 0, 10), nested: [Uint8Array.of(255), new Uint8Array(), null] };
    assert.deepEqual([cache.get("key"), new Cache(root, "other version").get("key")], [value, undefined]);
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

Deno.test("pruning keeps an old entry that was just read, and deletes a newer unused one", () =>
  inFolder({}, (root) => {
    new Cache(root, "version").set("used", 1);
    Deno.utimeSync(join(root, [...Deno.readDirSync(root)][0].name), 0, 0);
    const idle = join(root, "0".repeat(64));
    Deno.writeTextFileSync(idle, "");
    Deno.truncateSync(idle, 100 << 20);
    Deno.utimeSync(idle, 1000, 1000);
    const cache = new Cache(root, "version");
    cache.get("used");
    cache.set("new", 2);
    assert.deepEqual([cache.get("used"), [...Deno.readDirSync(root)].length], [1, 2]);
  }));

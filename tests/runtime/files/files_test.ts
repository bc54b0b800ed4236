import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { readBytes, readJson } from "../../../runtime/files/mod.ts";
import { defaultDataFolder } from "../../../runtime/files/paths.ts";

Deno.test("the data folder follows each system's custom", () => {
  const folder = (os: typeof Deno.build.os, env: object) => defaultDataFolder(os, new Map(Object.entries(env)));
  assert.equal(folder("linux", { HOME: "/h" }), "/h/.local/share/rockpool");
  assert.equal(folder("linux", { HOME: "/h", XDG_DATA_HOME: "relative" }), "/h/.local/share/rockpool");
  assert.equal(folder("linux", { XDG_DATA_HOME: "/d" }), "/d/rockpool");
  assert.equal(folder("darwin", { HOME: "/h" }), "/h/Library/Application Support/Rockpool");
  assert.equal(folder("windows", { APPDATA: "C:\\Roaming" }), "C:\\Roaming\\Rockpool");
  assert.throws(() => folder("linux", {}), /HOME is not set. Name a folder with --data/);
});

Deno.test("reads are bounded, and say what is wrong", () => {
  const folder = Deno.makeTempDirSync();
  const file = join(folder, "a.json");
  try {
    assert.throws(() => readBytes(file, 9, "a.json"), { message: "Cannot read a.json: it does not exist." });
    assert.throws(() => readBytes(folder, 9), /it is a folder/);
    Deno.writeFileSync(file, Buffer.from("\ufeff[1,]".padEnd(1025), "utf16le"));
    assert.deepEqual(readJson(file, 2050), [1]);
    assert.throws(() => readBytes(file, 2048), /it is 2.1 KiB, and the limit is 2 KiB/);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});

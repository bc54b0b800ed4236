/** Tests reading and writing zips, including hostile and damaged ones. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import * as fc from "fast-check";
import { type Zippable, zipSync } from "fflate";
import { InputError } from "../../../engine/text/mod.ts";
import { readInstallSource } from "../../../runtime/library/archive/mod.ts";
import { modFiles, openZip, readZip, writeZip } from "../../../runtime/library/mod.ts";
import { bytesOf, mod, TempHome, zip } from "./fixtures.ts";

const X = bytesOf("x");

/** Rewrites each of a zip's central headers, to make what no honest archiver would. */
function forge(entries: Zippable, edit: (header: Buffer) => void) {
  const bytes = Buffer.from(zipSync(entries));
  for (let at = bytes.indexOf("PK\x01\x02"); at >= 0; at = bytes.indexOf("PK\x01\x02", at + 1)) {
    edit(bytes.subarray(at));
  }
  return bytes;
}

Deno.test("a written zip reads back, and depends on neither order nor time", async () => {
  const files = new Map([["b/é.png", X], ["a.ts", bytesOf("a".repeat(999))], ["empty", bytesOf("")]]);
  const bytes = writeZip(files);
  assert.deepEqual(await readZip(bytes, "a.zip"), files);
  assert.deepEqual(writeZip(new Map([...files].reverse())), bytes);
  // Noon on 1 January 2000, as DOS writes it.
  assert.deepEqual([...bytes.subarray(10, 14)], [0, 0x60, 0x21, 0x28]);
  assert.throws(() => writeZip(new Map([["a?.png", X]])), /Cannot make the zip: "a\?.png" is not a name/);
});

Deno.test("wrapping folders, clutter, backslashes and unmarked UTF-8 names are accepted", async () => {
  const bytes = forge({
    "Downloads\\": bytesOf(""),
    "Downloads\\tides-1.0\\mod.json": X,
    "./Downloads/tides-1.0/art\\e\u0301.svg": X,
    "Downloads/tides-1.0/tests/other/mod.json": X,
    "Downloads/tides-1.0/.DS_Store": X,
    "Downloads/tides-1.0/Icon\r": X,
    "Downloads/tides-1.0/node_modules/.bin/link": [X, { os: 3, attrs: 0o120777 << 16 }],
    "__MACOSX/Downloads/tides-1.0/mod.json": X,
    "README.txt": X,
  }, (header) => header[9] &= ~8);
  const { mods } = await readInstallSource(bytes, "a.zip");
  assert.deepEqual(mods.map((files) => [...files.keys()]), [["mod.json", "art/é.svg", "tests/other/mod.json"]]);
});

Deno.test("a hostile or damaged zip is refused, with the reason", async () => {
  const many = Object.fromEntries(Array.from({ length: 8193 }, (_, n) => [`f${n}`, [X, { level: 0 }]])) as Zippable;
  const cases: [Uint8Array, RegExp][] = [
    ...["../a", "a/../../b", "a\\..\\..\\b", "/etc/a", "\\a", "C:\\a", "__MACOSX/../../a"]
      .map((name): [Uint8Array, RegExp] => [zipSync({ [name]: X }), /leads out of its folder/]),
    ...["file:stream", "nul.txt", "a./b", "a\x1b[2J"]
      .map((name): [Uint8Array, RegExp] => [zipSync({ [name]: X }), /not a name that every system allows/]),
    [zipSync({ a: [X, { os: 3, attrs: 0o120777 << 16 }] }), /"a" is a link/],
    [zipSync({ ["a/".repeat(30) + "a"]: X }), /limit of 240 bytes or 24 parts/],
    [zipSync({ "a/b": X, "a\\b": X }), /holds "a\/b" twice/],
    [zipSync({ "Art/a": X, "art/b": X }), /"Art\/" and "art\/" would be one/],
    [zipSync({ "a": X, "a/b": X }), /would be one/],
    [zipSync(many), /8193 entries, and the limit is 8192/],
    [
      forge({ a: X, b: X }, (header) => header.writeUInt32LE(100 << 20, 24)),
      /unpacks to 200 MiB, and the limit is 128 MiB/,
    ],
    [
      forge({ a: new Uint8Array(8 << 20) }, (header) => header.writeUInt32LE(10, 24)),
      /"a" does not unpack to its stated size/,
    ],
    [forge({ a: X }, (header) => header[16]++), /"a" fails its checksum/],
    [forge({ a: X }, (header) => header[8] |= 1), /has a password/],
    [forge({ a: X }, (header) => header[10] = 14), /unusual way/],
    [zipSync({ a: X }).subarray(0, 40), /not a zip file, or its end is missing/],
    [bytesOf(""), /not a zip file/],
    [new Uint8Array(65 << 20), /it is 65 MiB, and the limit is 64 MiB/],
    [zipSync({ "inner.zip": X }), /not a mod or a pack. Unpack it, and try "inner.zip"/],
    [zipSync({ "a/pack.json": X, "b/pack.json": X }), /more than one pack.json/],
  ];
  for (const [bytes, reason] of cases) {
    await assert.rejects(readInstallSource(bytes, "a.zip"), { name: "InputError", message: reason });
  }
});

Deno.test("a mangled zip gives files or an InputError", async () => {
  const original = zip(mod("a"), { "pack.json": { name: "P", mods: { a: "*" } } });
  const edits = fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(edits, async (edits) => {
      const bytes = original.slice();
      for (const [at, byte] of edits) bytes[at] = byte;
      await readInstallSource(bytes, "a.zip").catch((error) => assert.ok(error instanceof InputError, error));
    }),
    { seed: 5, numRuns: 400 },
  );
});

Deno.test("a mod's files leave out clutter and zips", () => {
  using home = new TempHome();
  home.write(mod("a", {}, { ".git/HEAD": "", "a-1.0.0.zip": "", "art/b.png": "" }));
  assert.deepEqual([...modFiles(join(home.root, "a")).keys()], ["art/b.png", "icon.svg", "main.ts", "mod.json"]);
});

Deno.test("an opened pack gives its mods, its bundled mods and its settings, until it is disposed", async () => {
  using home = new TempHome();
  const pack = { name: "P", mods: { a: "*", galleon: "*", gone: "*" }, settings: { galleon: { speed: 300 } } };
  home.write({ "p.zip": zip(mod("a"), { "pack.json": pack }) });
  const opened = await openZip(join(home.root, "p.zip"));
  assert.deepEqual(opened.folders.map((folder) => basename(folder)), ["p.zip", "galleon"]);
  assert.equal(opened.settings.galleon.speed, 300);
  assert.deepEqual(opened.warnings, ['p.zip lists the mod "gone", but does not hold it.']);
  opened[Symbol.dispose]();
  assert.deepEqual(opened.folders.map((folder) => existsSync(folder)), [false, true]);
});

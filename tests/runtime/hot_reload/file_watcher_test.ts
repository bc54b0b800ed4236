/** Tests the file watcher on a real folder, with the ways in which editors save files. */
import assert from "node:assert/strict";
import { join, relative } from "node:path";
import type { WatchedPaths } from "../../../runtime/hot_reload/file_scan.ts";
import { FileWatcher } from "../../../runtime/hot_reload/file_watcher.ts";
import { tempFolder } from "../server/fixtures.ts";
import { WAIT_TIMEOUT_MS } from "../server/message_log.ts";

/** A watcher of the folder `mod`. */
function watch(files: Record<string, string>, watched?: (root: string) => WatchedPaths) {
  const folder = tempFolder(files);
  const path = (name: string) => join(folder.path, name);
  const reported = new Set<string>();
  let wake = () => {};
  const watcher = new FileWatcher(watched?.(folder.path) ?? { folders: [path("mod")], files: [] }, (paths) => {
    for (const each of paths) reported.add(relative(folder.path, each).replaceAll("\\", "/"));
    wake();
  });
  return {
    watcher,
    path,
    reported,
    write: (name: string, text: string) => Deno.writeTextFileSync(path(name), text),
    /** Waits until these files have been reported, and checks that no others were. */
    async expectChanges(...names: string[]) {
      const all = Promise.withResolvers<void>();
      const timeout = setTimeout(all.resolve, WAIT_TIMEOUT_MS);
      (wake = () => void (names.every((name) => reported.has(name)) && all.resolve()))();
      await all.promise;
      clearTimeout(timeout);
      assert.deepEqual([...reported].sort(), names.sort());
      reported.clear();
    },
    [Symbol.dispose]() {
      watcher.close();
      folder[Symbol.dispose]();
    },
  };
}

Deno.test("every way of saving is reported as a change of the file itself", async () => {
  using it = watch({ "mod/main.ts": "0", "mod/art/icon.svg": "0" });
  it.write("mod/main.ts", "in place");
  await it.expectChanges("mod/main.ts");

  for (const temporary of ["main.ts.tmp", ".goutputstream-X1", "main.ts___jb_tmp___", "../elsewhere.ts"]) {
    it.write(`mod/${temporary}`, `by way of ${temporary}`);
    Deno.renameSync(it.path(`mod/${temporary}`), it.path("mod/main.ts"));
    await it.expectChanges("mod/main.ts");
  }

  Deno.renameSync(it.path("mod/main.ts"), it.path("mod/main.ts~"));
  it.write("mod/main.ts", "behind a backup");
  Deno.removeSync(it.path("mod/main.ts~"));
  await it.expectChanges("mod/main.ts");

  // Simulates a file system with coarse modification times.
  const { mtime } = Deno.statSync(it.path("mod/art/icon.svg"));
  it.write("mod/art/icon.svg", "1");
  Deno.utimeSync(it.path("mod/art/icon.svg"), mtime!, mtime!);
  await it.expectChanges("mod/art/icon.svg");

  Deno.removeSync(it.path("mod/art/icon.svg"));
  await it.expectChanges("mod/art/icon.svg");
});

Deno.test("temporary files, reads and files in other folders are not reported", async () => {
  using it = watch({ "mod/main.ts": "0", "mod/.git/a.json": "", "mod/node_modules/a.js": "", "other/main.ts": "" });
  const ignored = [".main.ts.swp", "main.ts~", "#main.ts#", ".#main.ts", "4913", ".DS_Store", "mod.zip", "notes.md"];
  for (const name of [...ignored, ".git/a.json", "node_modules/a.js", "../other/main.ts"]) it.write(`mod/${name}`, "x");
  Deno.readTextFileSync(it.path("mod/main.ts"));
  it.write("mod/last.ts", "");
  await it.expectChanges("mod/last.ts");
});

Deno.test("a burst of saves is reported once", async () => {
  using folder = tempFolder({ "main.ts": "" });
  const firstReport = Promise.withResolvers<readonly string[]>();
  using _watcher = new FileWatcher({ folders: [folder.path], files: [] }, firstReport.resolve);
  for (let i = 0; i < 200; i++) Deno.writeTextFileSync(join(folder.path, `${i % 20}.ts`), `${i}`);
  assert.equal((await firstReport.promise).length, 20);
});

Deno.test("a folder may be added, replaced, removed with its parent and brought back", async () => {
  using it = watch(
    { "mods/a/main.ts": "0", "next/main.ts": "next", "next/more.ts": "" },
    (root) => ({ folders: [join(root, "mods/a")], files: [] }),
  );
  Deno.mkdirSync(it.path("mods/a/maps/tiles"), { recursive: true });
  it.write("mods/a/maps/tiles/rock.png", "");
  await it.expectChanges("mods/a/maps/tiles/rock.png");

  Deno.renameSync(it.path("mods/a"), it.path("old"));
  Deno.renameSync(it.path("next"), it.path("mods/a"));
  await it.expectChanges("mods/a/main.ts", "mods/a/more.ts", "mods/a/maps/tiles/rock.png");
  it.write("old/main.ts", "no longer watched");
  it.write("mods/a/more.ts", "watched now");
  await it.expectChanges("mods/a/more.ts");

  Deno.removeSync(it.path("mods"), { recursive: true });
  await it.expectChanges("mods/a/main.ts", "mods/a/more.ts");
  Deno.mkdirSync(it.path("mods/a"), { recursive: true });
  it.write("mods/a/main.ts", "back");
  await it.expectChanges("mods/a/main.ts");
});

Deno.test("single files are watched without their neighbours, whether or not they exist yet", async () => {
  using it = watch(
    { "map.tmx": "0", "other.tmx": "0", "tiles.tsx": "0" },
    (root) => ({ folders: [], files: [join(root, "map.tmx"), join(root, "missing.png")] }),
  );
  it.write("other.tmx", "changed");
  it.write("missing.png", "here");
  await it.expectChanges("missing.png");
  it.watcher.files = [it.path("map.tmx"), it.path("tiles.tsx")];
  it.write("missing.png", "dropped");
  it.write("map.tmx", "changed");
  await it.expectChanges("map.tmx");
  it.write("tiles.tsx", "changed");
  await it.expectChanges("tiles.tsx");
});

Deno.test({
  name: "a closed watcher leaks nothing, and another of the same folder keeps working",
  sanitizeOps: true,
  sanitizeResources: true,
  async fn() {
    using it = watch({ "mod/main.ts": "0" });
    const closed = new FileWatcher({ folders: [it.path("mod")], files: [] }, () => assert.fail("it was closed"));
    it.write("mod/main.ts", "changed");
    closed.close();
    closed.close();
    await it.expectChanges("mod/main.ts");
  },
});

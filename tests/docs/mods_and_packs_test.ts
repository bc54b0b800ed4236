import assert from "node:assert/strict";
import { flatMap } from "../../engine/map/mod.ts";
import { ModHost } from "../../runtime/bridge/mod.ts";
import { readInstallSource } from "../../runtime/library/archive/mod.ts";
import { bytesOf, install, mod, TempHome } from "../runtime/library/fixtures.ts";
import { blocksOf } from "../support/doc_examples.ts";

Deno.test("the page's pack, manifest and mod work together, and the mod counts rounds across a restart", async () => {
  using home = new TempHome();
  const [pack, manifest, source] = blocksOf("mods-and-packs.md").map(({ code }) => code);
  const first = home.open();
  await first.install(await readInstallSource(bytesOf(pack), "friday.json"));
  await install(
    first,
    mod("tides"),
    mod("anchor-storm", {}, { "mod.json": manifest, "main.ts": source, "components.ts": "" }),
  );
  first.packManager.switchTo("friday");
  first.packManager.enable("anchor-storm");
  first.packManager.set("anchor-storm", "count", 7);

  const logs: string[] = [];
  for (const library of [first, home.open()]) {
    const { folders, settings, warnings } = library.packManager.select();
    const host = await ModHost.load(folders, { onLog: ({ text }) => logs.push(text) });
    const storage = library.openStorage(host.ready.map(({ manifest }) => manifest.id));
    host.startMatch({ map: flatMap(), seed: 0, players: [] }, { settings, storage: storage.initial });
    storage.save(host.storage());
    assert.deepEqual([...warnings, ...host.warnings, ...home.logs], []);
  }
  assert.deepEqual(logs, ["Round 1, with 7 anchors", "Round 2, with 7 anchors"]);
});

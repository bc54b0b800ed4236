/**
 * Tests that loading a mod from the cache gives the same refusals, types and source lines as loading it for the first
 * time.
 */
import assert from "node:assert/strict";
import { join } from "node:path";
import { flatMap } from "../../../engine/map/mod.ts";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { withMods } from "../../support/mods.ts";

const SDK = 'import { defineComponent, defineMod, query, read, Sprite } from "@rockpool/sdk";';

Deno.test("a mod that has loaded before is refused once its set-up lacks an asset", () =>
  withMods({
    crab: `${SDK} export default defineMod((mod) => void mod.spawn(Sprite({ image: "icon.svg" })));`,
  }, async (folders) => {
    const state = async () => (await ModHost.load(folders)).states()[0].state;
    const before = [await state(), await state()];
    Deno.removeSync(join(folders[0], "icon.svg"));
    assert.deepEqual([...before, await state(), await state()], ["running", "running", "refused", "refused"]);
  }));

Deno.test("a reload before any round sees the types of mods that have loaded before", () => {
  const withType = (id: number) =>
    `${SDK} const Shell = defineComponent({ id: "01KCY0CACHED0000000000000${id}", name: "Shell" });
    export default defineMod((mod) => void mod.addSystem({ name: "s", queries: { all: query(read(Shell)) }, run() {} }));`;
  return withMods({ crab: withType(1), snail: withType(2) }, async (folders) => {
    await ModHost.load(folders);
    const mods = await ModHost.load(folders);
    Deno.writeTextFileSync(join(folders[1], "main.ts"), withType(1));
    const { reloaded, broken } = await mods.reload();
    assert.deepEqual([reloaded, broken.map(({ id }) => id)], [[], ["snail"]]);
    assert.match(broken[0].reason, /in mod "crab" already uses/);
  });
});

Deno.test("an error logged at the top level has its current line number, even when the code is cached", async () => {
  const places: string[] = [];
  for (const above of ["", "// A comment.\n"]) {
    const crab = `${above}${SDK}\nconsole.log(new Error("Hello"));\nexport default defineMod(() => {});`;
    await withMods({ crab }, async (folders) => {
      const mods = await ModHost.load(folders, { onLog: ({ text }) => places.push(...text.match(/main\.ts:\d+/)!) });
      mods.startMatch({ map: flatMap(), seed: 1, players: [] });
    });
  }
  assert.deepEqual(places, ["main.ts:2", "main.ts:3"]);
});

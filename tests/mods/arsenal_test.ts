/** Tests what the bundled mods have in common: loading together, map names, bot hints and exports. */
import assert from "node:assert/strict";
import { basename } from "node:path";
import { flatMap } from "../../engine/map/mod.ts";
import { ModHost } from "../../runtime/bridge/mod.ts";
import { bundledMods } from "../../runtime/mods/mod.ts";
import { Item, read } from "../../sdk/mod.ts";
import { simulate } from "../support/mods.ts";
import { loadWeaponMod, STANDING } from "./weapon_round.ts";

const ENVIRONMENTAL = ["curse", "galleon", "jellyfish", "kraken", "shark-rain", "volcano"];
const HELD = ["cannon", "grenades", "machine-gun", "mines", "musket", "sword"];

const host = await ModHost.load(bundledMods());

Deno.test("the bundled mods load together, each with a description, an icon and a licence", () => {
  assert.deepEqual(
    bundledMods().map((folder) => basename(folder)).sort(),
    [...ENVIRONMENTAL, ...HELD, "sproinger"].sort(),
  );
  assert.deepEqual([host.warnings, host.states().filter(({ state }) => state !== "running")], [[], []]);
  for (const { manifest } of host.ready) {
    assert.ok(manifest.description && manifest.license === "MIT" && host.asset(`${manifest.id}:${manifest.icon}`));
  }
});

Deno.test("maps can ask for weapons by Fish Fight's names", () => {
  const items = ["muscet", "machine_gun", "shark"].map((name, index) => ({ name, x: 200 * (index + 1), y: 432 }));
  const simulation = host.startMatch({ map: { ...flatMap(), items }, seed: 1, players: [{}] });
  const kinds = Array.from(simulation.world.query(read(Item)), ([{ kind }]) => kind);
  assert.deepEqual(kinds, ["musket/musket", "machine-gun/machine-gun", "shark-rain/shark-rain"]);
  assert.deepEqual(simulation.warnings, []);
});

for (const id of ENVIRONMENTAL) {
  Deno.test(`${id} works once however fire is pressed, with a warning and a sound`, async () => {
    const round = (await loadWeaponMod(id))([100]).play(5, "fire").play(1).play(5, "fire");
    assert.deepEqual(round.effects.filter(({ kind }) => kind === "warning"), [{
      kind: "warning",
      item: `${id}/${id}`,
      by: 0,
    }]);
    assert.ok(round.effects.some(({ kind }) => kind === "sound"));
    assert.deepEqual([round.owner.holding, round.entities(Item)], [null, []]);
  });
}

Deno.test("a bot uses each weapon from its hints", () => {
  for (const id of [...ENVIRONMENTAL, ...HELD]) {
    const players = [{ x: 300, y: STANDING, holding: `${id}/${id}`, bot: "hard" as const }, { x: 600, y: STANDING }];
    const simulation = host.startMatch({ map: flatMap(), seed: 1, players, rules: { countdown: 0, items: false } });
    const used = Array.from({ length: 300 }).some(() => {
      simulation.step([]);
      return simulation.frame().effects.some(({ kind }) => kind === "sound");
    });
    assert.ok(used, `${id} went unused`);
  }
});

Deno.test("another mod can build on the exported components", async () => {
  const main = `
    import { Collider, defineMod, Hazard, Sprite, Transform } from "@rockpool/sdk";
    import { Curse } from "mod:curse";
    export default defineMod((mod) => {
      mod.addEnvironmentalWeapon({ name: "wasp", title: "Wasp", icon: "icon.svg", summon({ commands, owner, at }) {
        const looks = Sprite({ image: "icon.svg" });
        commands.spawn(Transform(at), Curse({ owner, speed: 600, bob: 0 }), Collider.circle(4), Hazard({ owner }), looks);
      } });
    });`;
  const { kills } = await simulate({ wasp: { "main.ts": main, "mod.json": { dependencies: { curse: "^1.0.0" } } } }, {
    ticks: 60,
    mods: ["curse"],
    players: [{ x: 100, y: STANDING, holding: "wasp/wasp" }, { x: 600, y: STANDING }],
    inputs: [{ tick: 0, player: 0, hold: ["fire"], ticks: 1 }],
  });
  assert.deepEqual(kills.map(({ player, weapon }) => [player, weapon]), [[1, "wasp/wasp"]]);
});

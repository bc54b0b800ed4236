/** Tests the practice mod that `mod dev` loads. */
import assert from "node:assert/strict";
import { testScenario } from "../../../runtime/headless/mod.ts";
import { PRACTICE_MAP, preparePractice } from "../../../runtime/workbench/mod.ts";
import { withMods } from "../../support/mods.ts";

const tap = (button: "fire" | "grab", ...ticks: number[]) => ticks.map((tick) => ({ tick, player: 0, hold: [button] }));

const TWO_WEAPONS = `import { defineMod } from "@rockpool/sdk";
export default defineMod((mod) => {
  mod.addEnvironmentalWeapon({ name: "a", title: "A", icon: "icon.svg", summon: () => console.log("used a") });
  mod.addHeldWeapon({ name: "b", title: "B", icon: "icon.svg", ammo: 1, fire: () => console.log("used b") });
});`;

Deno.test("a weapon that is used up comes back, and one that is thrown is followed by the next", () =>
  withMods({ two: TWO_WEAPONS }, async ([folder]) => {
    using cleanUp = new DisposableStack();
    const { logs } = await testScenario({
      map: PRACTICE_MAP,
      ticks: 400,
      mods: [folder, preparePractice("two", cleanUp)],
      players: [{}, {}],
      inputs: [...tap("fire", 5, 60, 180, 240, 360), ...tap("grab", 120, 300)],
      expect: { players: [{ player: 1, holding: null }] },
    });
    assert.deepEqual(logs.map(({ text }) => text.slice(-1)).join(""), "aabba");
  }));

Deno.test("a dummy respawns where it stood, as often as it is shot", async () => {
  using cleanUp = new DisposableStack();
  await testScenario({
    map: PRACTICE_MAP,
    ticks: 900,
    mods: ["musket", preparePractice("musket", cleanUp)],
    players: [{}, {}, {}, {}],
    inputs: tap("fire", 5, 200, 400, 600),
    expect: {
      kills: Array(4).fill({ player: 1, by: 0 }),
      survivors: [0, 1, 2, 3],
      players: [{ player: 0, holding: "musket/musket" }, { player: 1, x: 480 }],
    },
  });
});

import assert from "node:assert/strict";
import { Strike } from "@rockpool/sdk";
import { rosterOf } from "../../engine/game/fish/roster.ts";
import { flatMap } from "../../engine/map/mod.ts";
import { maskOf } from "../../engine/protocol/buttons.ts";
import { ModHost } from "../../runtime/bridge/mod.ts";
import { simulate, withMods } from "../support/mods.ts";

const page = await Deno.readTextFile(new URL("../../docs/weapons.md", import.meta.url));
const [barrels, harpoon, torpedo, geyser, gameMode, ...untested] = [...page.matchAll(/```ts\r?\n(.*?)```/gs)]
  .map(([, source]) => source);

Deno.test("each weapon in docs/weapons.md kills an enemy and spares its owner", async () => {
  assert.deepEqual(untested, []);
  for (const [name, source] of Object.entries({ barrels, harpoon, torpedo })) {
    const { kills, mods, logs, warnings } = await simulate({ doc: source }, {
      ticks: 180,
      players: [{ x: 200, y: 421, holding: `doc/${name}` }, { x: 600, y: 421 }],
      inputs: [{ tick: 0, player: 0, hold: ["fire"], ticks: 1 }],
    });
    assert.deepEqual([mods, logs, warnings], [[{ id: "doc", state: "running" }], [], []]);
    assert.deepEqual(kills.map(({ player, by, weapon }) => [player, by, weapon]), [[1, 0, `doc/${name}`]]);
  }
});

Deno.test("the fixture and the game mode in docs/weapons.md do what it says", () =>
  withMods({ geyser, mode: gameMode }, async (folders) => {
    const mods = await ModHost.load(folders);
    const map = { ...flatMap(), items: [{ x: 200, y: 430, name: "sproinger" }] };
    const players = [200, 400, 600, 800].map((x) => ({ x, y: 421 }));
    const match = mods.startMatch({ map, seed: 1, players, rules: { countdown: 0 } });
    for (let tick = 0; tick < 30; tick++) match.step([0, maskOf("down")]);
    assert.ok(match.players()[0].y < 220);

    const [first, ...others] = rosterOf(match.world);
    const winners = others.map((fish) => {
      match.world.trigger(Strike({ by: first }), fish);
      return match.round.winner;
    });
    assert.deepEqual([winners, match.kills.map(({ player }) => player)], [[null, null, 0], [2, 3]]);
    assert.deepEqual([mods.states().map(({ state }) => state), match.warnings], [["running", "running"], []]);
  }));

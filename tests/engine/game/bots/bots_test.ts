/** Tests how a bot finds and uses unfamiliar weapons, avoids danger and follows a game mode's goal. */
import assert from "node:assert/strict";
import { query, read, write } from "../../../../engine/ecs/mod.ts";
import { Explosive, Hazard, Lifetime, Projectile } from "../../../../engine/game/combat/components.ts";
import { Controls, Steered } from "../../../../engine/game/fish/components.ts";
import { Item } from "../../../../engine/game/items/components.ts";
import type { SimulationSetup } from "../../../../engine/game/mod.ts";
import { BotGoal } from "../../../../engine/game/round/components.ts";
import { Body, Collider, Transform, Velocity } from "../../../../engine/physics/components.ts";
import { loadMap } from "../../../../runtime/maps/mod.ts";
import type { Mod } from "../../../../sdk/mod_api.ts";
import { FLOOR, mapWith, TestGame, TITLE_AND_ICON } from "../test_game.ts";

/** Weapons that no bundled mod has, one for each hint. */
function customWeapons(mod: Mod) {
  const add = (name: string, more: Omit<Parameters<Mod["addHeldWeapon"]>[0], "name" | "title" | "icon">) =>
    mod.addHeldWeapon({ ...TITLE_AND_ICON, name, ...more });
  add("dart", {
    bot: { use: "shoot", range: 300 },
    ammo: 4,
    recoil: 800,
    fire({ commands, owner, muzzle, facing }) {
      const flight = [Velocity({ x: 500 * facing }), Projectile(), Lifetime({ seconds: 0.7 })];
      commands.spawn(Transform({ x: muzzle.x, y: muzzle.y - 8 }), flight, Collider.circle(3), Hazard({ owner }));
    },
  });
  add("club", {
    bot: { use: "melee", range: 50 },
    fire({ commands, owner, at, facing }) {
      const place = Transform({ x: at.x + 30 * facing, y: at.y });
      commands.spawn(place, Collider.rectangle(40, 40), Hazard({ owner }), Lifetime({ seconds: 0.1 }));
    },
  });
  add("egg", {
    bot: { use: "lob", range: 330, minRange: 220 },
    fire({ commands, owner, at, facing }) {
      const flight = [Velocity({ x: 500 * facing, y: -250 }), Body(), Lifetime({ seconds: 0.5 })];
      commands.spawn(Transform(at), flight, Collider.circle(6), Explosive({ owner, radius: 90, hurtsOwner: true }));
    },
  });
  add("snare", {
    bot: { use: "place", range: 200 },
    ammo: 3,
    cooldown: 0.5,
    fire({ commands, owner, at }) {
      commands.spawn(Transform(at), Body(), Collider.circle(10), Hazard({ owner, hurtsOwner: true, delay: 0.8 }));
    },
  });
  add("dud", { bot: { use: "melee", range: 50 }, fire() {} });
  mod.addEnvironmentalWeapon({
    ...TITLE_AND_ICON,
    name: "flood",
    summon({ commands, owner }) {
      commands.spawn(Transform(), Collider.rectangle(4000, 4000), Hazard({ owner }), Lifetime({ seconds: 0.1 }));
    },
  });
  mod.addEnvironmentalWeapon({
    ...TITLE_AND_ICON,
    name: "crab",
    bot: { use: "steer", range: 400 },
    summon({ commands, owner, at }) {
      commands.spawn(Transform(at), Body(), Collider.circle(16), Steered({ by: owner }), Hazard({ owner }));
    },
  });
  mod.addSystem({
    name: "scuttle",
    queries: { crabs: query(write(Velocity), read(Controls), read(Steered)) },
    run: ({ crabs }) => crabs.each((velocity, { x }) => velocity.x = x * 200),
  });
}

const play = (setup: Partial<SimulationSetup>) => new TestGame(setup, { odd: customWeapons });
const drop = (game: TestGame, name: string, x: number, y = FLOOR) =>
  game.world.spawn(Transform({ x, y }), Item({ kind: `odd/${name}` }));
const pit = (from: number, to: number) =>
  Array.from({ length: to - from }, (_, index): [number, number, string] => [from + index, 14, "."]);

for (const name of ["dart", "club", "egg", "flood", "crab"]) {
  Deno.test(`a bot fetches a weapon that it has never seen, and kills with it: ${name}`, () => {
    const game = play({ players: [{ x: 300, bot: "hard" }, { x: 850 }] });
    drop(game, name, 100);
    assert.deepEqual(game.play(400).kills, [[1, 0, `odd/${name}`]]);
  });
}

Deno.test("even an easy bot lays its traps and keeps off them", () => {
  for (let seed = 1; seed <= 8; seed++) {
    const game = play({ seed, players: [{ x: 300, bot: "easy", holding: "odd/snare" }, { x: 700 }] }).play(600);
    assert.deepEqual([game.world.query(read(Hazard)).length > 0, game.players[0].alive], [true, true]);
  }
});

Deno.test("a bot throws away an empty weapon, and in time a useless one", () => {
  const spent = play({ players: [{ x: 300, bot: "normal", holding: "odd/dart" }, { x: 900 }] });
  for (const [, item] of spent.world.query(read(Item))) spent.world.entity(item).modify(Item, (data) => data.ammo = 0);
  assert.equal(spent.play(10).players[0].holding, null);

  const useless = play({ players: [{ x: 300, bot: "normal", holding: "odd/dud" }, { x: 900 }] });
  drop(useless, "club", 780);
  assert.deepEqual(useless.play(3000).kills, [[1, 0, "odd/club"]]);
});

Deno.test("a bot climbs and crosses pits to reach a rival anywhere on a map", () => {
  const { map } = loadMap("the-trench");
  for (const spawn of map.spawns.slice(1)) {
    const game = play({ map, players: [{ bot: "hard", holding: "odd/club" }, spawn] });
    assert.deepEqual(game.play(480).kills, [[1, 0, "odd/club"]]);
  }
});

Deno.test("a bot does not let recoil throw it into a pit", () => {
  const game = play({
    map: mapWith([], ...pit(0, 10)),
    players: [{ x: 335, bot: "hard", holding: "odd/dart" }, { x: 540 }],
  });
  assert.deepEqual(game.play(600).kills, [[1, 0, "odd/dart"]]);
});

Deno.test("a bot that finds itself over a pit steers to the edge", () => {
  const game = play({ map: mapWith([], ...pit(8, 22)), players: [{ x: 470, y: 250, bot: "easy" }] });
  assert.deepEqual(game.play(300).kills, []);
});

Deno.test("a hard bot dodges shots, falling things and blasts that kill a fish that stands still", () => {
  const dangers = [
    [Transform({ x: 150, y: FLOOR - 10 }), Velocity({ x: 500 }), Collider.circle(3), Hazard()],
    [Transform({ x: 480, y: -100 }), Velocity({ y: 350 }), Collider.rectangle(200, 220), Hazard()],
    [Transform({ x: 490, y: FLOOR }), Explosive({ radius: 100 }), Lifetime({ seconds: 1 })],
  ];
  for (const danger of dangers) {
    const survived = ([undefined, "hard"] as const).map((bot) => {
      // A bot with no target could wander out of danger by luck, so a nearby rival keeps it in place.
      const game = play({ players: [{ x: 480, bot, holding: "odd/dud" }, { x: 510 }] }).play(10);
      game.world.spawn(danger);
      return game.play(110).players[0].alive;
    });
    assert.deepEqual(survived, [false, true]);
  }
});

Deno.test("a bot holds the zone that a game mode marks, armed or not, and follows it", () => {
  for (const holding of [null, "odd/club"]) {
    const game = play({ players: [{ x: 500, bot: "hard", holding }, { x: 900 }] });
    const zone = game.world.spawn(Transform({ x: 100, y: FLOOR }), BotGoal({ radius: 60 }));
    assert.ok(Math.abs(game.play(200).players[0].x - 100) < 60);
    game.world.entity(zone).insert(Transform({ x: 600, y: FLOOR }));
    assert.ok(Math.abs(game.play(200).players[0].x - 600) < 60);
  }
});

Deno.test("bots play the same way after a snapshot is restored", () => {
  const players = (["easy", "normal", "hard"] as const).map((bot) => ({ bot }));
  const game = play({ map: loadMap("coral-court").map, players, rules: { items: true, endless: true } }).play(200);
  const snapshot = game.world.snapshot();
  const hash = game.play(400).world.hash();
  game.world.restore(snapshot);
  assert.equal(game.play(400).world.hash(), hash);
  assert.ok(game.kills.length > 0);
});

/** Tests that a round survives snapshots, and any change that a mod makes to the game's entities. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import * as sdk from "@rockpool/sdk";
import { Random } from "../../../engine/math/random.ts";
import { flatMap } from "../../../engine/map/mod.ts";
import { TestGame, TITLE_AND_ICON } from "./test_game.ts";

const { Body, ChildOf, Collider, Disabled, Explosive, Fish, Hazard, Lifetime, Transform, Velocity } = sdk;

function startBombMatch(seed: number) {
  const players = [{ holding: "m/bombs" }, { holding: "m/bombs" }, {}, { bot: "hard" as const }];
  return new TestGame({ map: flatMap(), seed, players, rules: { endless: true, items: true, restockSeconds: 1 } }, {
    m: (mod) =>
      mod.addHeldWeapon({
        name: "bombs",
        ...TITLE_AND_ICON,
        ammo: 3,
        recoil: 300,
        swing: 1,
        thrown: { killsAbove: 200 },
        fire({ commands, owner, muzzle, facing, random }) {
          const flight = [
            Transform(muzzle),
            Velocity({ x: random.range(300, 900) * facing }),
            Body(),
            Collider.circle(6),
          ];
          const harm = [Hazard({ owner, endsOnKill: true }), Explosive({ owner }), Lifetime({ seconds: 0.5 })];
          commands.spawn(flight, harm, sdk.Sprite({ image: "m:bomb.svg" }), sdk.Animation(), sdk.Emitter());
        },
      }),
  });
}

function playRandomButtons(game: TestGame, ticks: number, seed: number, drawn = false) {
  const random = new Random(seed);
  for (let tick = 0; tick < ticks; tick += 6) {
    const buttons = game.players.map(() => random.int(0, 127));
    for (let held = 0; held < 6; held++) game.simulation.step(buttons);
    if (drawn) game.simulation.frame();
  }
}

Deno.test("a restored world plays on exactly as it did, whether or not it is drawn", () => {
  const game = startBombMatch(3);
  playRandomButtons(game, 120, 1);
  const snapshot = game.world.snapshot();
  playRandomButtons(game, 600, 2);
  const straight = [game.world.hash(), game.simulation.kills];
  assert.ok(game.kills.length > 2);
  game.world.restore(snapshot);
  playRandomButtons(game, 600, 2, true);
  assert.deepEqual([game.world.hash(), game.simulation.kills], straight);
  assert.deepEqual(game.simulation.warnings, []);
});

Deno.test("a fish that a mod despawns, strips, disables or reparents plays again, with its lives", () => {
  const Frozen = sdk.defineComponent({ id: "01KCY0R0BST000000000000001", name: "Frozen", disabling: true });
  const abuses: ((fish: sdk.EntityAccess, world: sdk.WorldAccess) => void)[] = [
    (fish) => fish.despawn(),
    (fish) => fish.clear(),
    (fish) => fish.remove(Transform),
    (fish) => fish.insert(Disabled()),
    (fish) => fish.insert(Frozen()),
    (fish, world) => fish.insert(ChildOf({ parent: world.spawn(Transform({ x: 900 })) })),
    (fish) => fish.modify(Fish, (data) => data.seat = 200).clone(),
  ];
  for (const abuse of abuses) {
    for (const ticks of [0, 1]) {
      const game = new TestGame({ players: [{}, { x: 800 }], rules: { lives: 2, lastFishWins: true } }).play(ticks);
      abuse(game.world.entity(game.fish(0)), game.world);
      const { x } = game.play(120).players[0];
      const { fish, round } = game.play(6, ["right"]).simulation.frame();
      assert.deepEqual(
        [fish.length, fish[0].lives, Math.round(fish[0].x - x), round.phase],
        [2, 2, 25, "playing"],
        `${abuse}`,
      );
    }
  }
});

Deno.test("whatever is written, inserted, removed or despawned, the match goes on and its frames can be drawn", async () => {
  const types = Object.values(sdk as Record<string, unknown>)
    .filter((it): it is sdk.ComponentType => (it as sdk.ComponentType).schema?.kind === "component" && it !== Disabled)
    .filter(({ schema }) => !schema.managed);
  const numbers = [0, 1, -1, 0.5, 255, 1e308, -1e308, 5e-324];
  const act = fc.tuple(fc.nat(9), fc.nat(), fc.nat(), fc.nat());
  const survives = fc.property(fc.array(act, { minLength: 30, maxLength: 30 }), (acts) => {
    const game = startBombMatch(1);
    const { world } = game;
    for (const [verb, who, what, seed] of acts) {
      const random = new Random(seed);
      const entities = world.query(sdk.or(sdk.withAll(Transform), sdk.withAll(sdk.ItemKind))).flat();
      const entity = world.entity(entities[who % entities.length]);
      const own = world.componentsOf(entity.id).filter(({ schema }) => !schema.managed);
      const type = verb < 6 ? own[what % own.length] : types[what % types.length];
      const values = Object.entries(type.fields).map(([name, field]) => {
        const value = random.pick<unknown>(field.kind === "entity" ? entities : field.options ?? [true, ...numbers]);
        return [name, field.encode(value) === undefined ? undefined : value];
      });
      if (verb === 0) entity.despawn();
      else if (verb === 1) entity.remove(type);
      else entity.insert(type(Object.fromEntries(values)));
      playRandomButtons(game, 6, seed);
      JSON.stringify(game.simulation.frame(), (key, value) => {
        assert.ok(typeof value !== "number" || Number.isFinite(value), `${key} is ${value}`);
        return value;
      });
    }
    assert.equal(game.players.length, 4);
    assert.deepEqual(
      game.simulation.warnings.filter((text) => !/^(Removed|An item was|Cannot run system)/.test(text)),
      [],
    );
  });
  await fc.assert(survives, { seed: 1, numRuns: 12, endOnFailure: true });
});

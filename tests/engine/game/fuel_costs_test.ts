/** Tests that the game charges its work to the mod that causes it, and that no mod can use up a limit that all share. */
import assert from "node:assert/strict";
import * as sdk from "@rockpool/sdk";
import { coreOf, QueryState } from "../../../engine/ecs/internal.ts";
import { fairShares, takeFairly } from "../../../engine/game/fair_share.ts";
import { GAME_FUEL } from "../../../engine/game/fuel_costs.ts";
import { flatMap } from "../../../engine/map/mod.ts";
import { LIMITS, ModHost } from "../../../runtime/bridge/mod.ts";
import { bundledMods } from "../../../runtime/mods/mod.ts";
import * as gameExports from "../../../sdk/game.ts";
import type { Mod } from "../../../sdk/mod_api.ts";
import { swarmModSource } from "../../bench/swarm_mod.ts";
import { CARELESS_MODS } from "../../support/careless_mods.ts";
import { withMods } from "../../support/mods.ts";
import { FLOOR, mapWith, TestGame, TITLE_AND_ICON } from "./test_game.ts";

const { Collider, Hazard, Hit, Item, Particles, Shake, Sound, Sprite, Strike, Transform } = sdk;
const TWO = { players: [{ x: 200 }, { x: 400 }] };

type Action = (commands: sdk.Commands, game: TestGame) => void;

/** A game in which each mod acts once, in the first tick. Each also has a weapon called "w". */
function gameWith(actions: Record<string, Action>, setup: ConstructorParameters<typeof TestGame>[0] = TWO) {
  const mods = Object.entries(actions).map(([id, act]) => [id, (mod: Mod) => {
    mod.addHeldWeapon({ name: "w", ...TITLE_AND_ICON, fire() {} });
    mod.addSystem({ name: "act", run: ({ commands, time }) => void (time.tick === 0 && act(commands, game)) });
  }]);
  const game: TestGame = new TestGame(setup, Object.fromEntries(mods));
  return game;
}

function times(count: number, act: (index: number) => unknown) {
  for (let index = 0; index < count; index++) act(index);
}

/** The fuel that each mod is charged in the next tick. */
function fuelOfTick(game: TestGame) {
  const before = { ...game.fuel };
  game.simulation.step();
  return Object.fromEntries(Object.entries(game.fuel).map(([id, fuel]) => [id, fuel - before[id]]));
}

Deno.test("every component that one of the game's systems loops over costs its mod fuel in each tick", () => {
  const types = Object.values(gameExports as Record<string, unknown>)
    .filter((it): it is sdk.ComponentType => (it as sdk.ComponentType).schema?.kind === "component")
    .filter(({ schema }) => !schema.managed && !schema.link);
  const looped = types.filter((type) => {
    const game = gameWith({
      busy(commands, game) {
        const value = type === Item
          ? Item({ kind: "busy/w" })
          : type === sdk.Steered
          ? sdk.Steered({ by: game.fish(0) })
          : type();
        commands.spawnBatch(200, [value]);
      },
      idle() {},
    });
    game.simulation.step();
    const core = coreOf(game.world);
    const matched = [...core.instances].filter(({ scope }) => scope.routine.startsWith('system "game/'))
      .flatMap(({ routine }) => routine.queries.map((spec) => new QueryState(core, spec)))
      .filter((state) => state.count() >= 200);
    // Widgets cost nothing while no panel shows them.
    if (matched.length === 0 || type.name.startsWith("Ui")) return false;
    const [control, { busy, idle }] = [gameWith({ busy() {} }).play(1), fuelOfTick(game)];
    assert.ok(busy - fuelOfTick(control).busy >= 200, `${type.name} costs only ${busy}`);
    assert.equal(idle, 0);
    return true;
  });
  assert.ok(looped.length >= 12);
});

const WORK: Record<string, [price: number, act: Action]> = {
  "End": [GAME_FUEL.end, (commands) => commands.spawn(sdk.Lifetime({ seconds: 0 }))],
  "an explosion": [GAME_FUEL.explosion, (commands) => commands.spawn(sdk.Explosion({ radius: 1 }))],
  "a sound": [GAME_FUEL.effect, (commands) => commands.trigger(Sound())],
  "a sprite": [GAME_FUEL.drawnSprite, (commands) => commands.spawn(Sprite({ image: "busy:a.svg" }))],
  "a widget": [GAME_FUEL.shownWidget, (commands) => commands.spawn(sdk.OnScreen(), sdk.UiText())],
  "an item": [GAME_FUEL.itemSetup, (commands) => commands.spawn(Item({ kind: "idle/w" }))],
  "a kill": [GAME_FUEL.strike + GAME_FUEL.kill, (commands, game) => {
    commands.trigger(Strike(), game.fish(0));
    commands.entity(game.fish(0)).insert(sdk.Alive());
  }],
};

for (const [name, [price, act]] of Object.entries(WORK)) {
  Deno.test(`${name} is charged to the mod that causes it`, () => {
    const fuel = fuelOfTick(gameWith({ busy: (commands, game) => times(50, () => act(commands, game)), idle() {} }));
    assert.ok(fuel.busy >= 50 * price, `it cost ${fuel.busy}`);
    assert.equal(fuel.idle, fuelOfTick(gameWith({ busy() {}, idle() {} })).idle);
  });
}

Deno.test("a limit is shared so that only those who want more than an equal share get less", () => {
  assert.deepEqual(Object.fromEntries(fairShares(new Map([["a", 90], ["b", 2], ["c", 50]]), 11)), { a: 4, b: 2, c: 5 });
  assert.equal(takeFairly(["a1", "a2", "a3", "a4", "b1"], 3, (it) => it[0]).join(), "a1,a2,b1");
});

Deno.test("a flood of sprites or items hides no other mod's, and its own mod is told", () => {
  const game = gameWith({
    flood: (commands) => commands.spawnBatch(6000, [Item({ kind: "flood/w" }), Sprite({ image: "flood" })]),
    quiet: (commands) => commands.spawnBatch(100, [Sprite({ image: "quiet" })]),
  });
  game.simulation.step();
  const drawn = Object.groupBy(game.simulation.frame().sprites, ({ image }) => image);
  assert.deepEqual([drawn.flood?.length, drawn.quiet?.length], [4900, 100]);
  assert.match(game.takeFaults().join("\n"), /^Only 4900 of its 6000 sprites are drawn[^\n]*$/);
});

Deno.test("a flood of effects hides no other mod's", () => {
  const effects = (commands: sdk.Commands, size: number) => {
    for (const event of [Sound({ pitch: 100 * size }), Shake({ strength: size }), Particles({ x: 1, size })]) {
      commands.trigger(event);
    }
    commands.spawn(sdk.Emitter({ size, every: 0 }));
  };
  const game = gameWith({ flood: (commands) => times(100, () => effects(commands, 1)), quiet: (it) => effects(it, 2) });
  game.simulation.step();
  const all = game.simulation.frame().effects;
  const quiet = all.filter((it) =>
    ["pitch", "strength", "size"].some((key) => [2, 200].includes(Reflect.get(it, key)))
  );
  assert.deepEqual([all.length, quiet.map(({ kind }) => kind)], [42, ["sound", "shake", "particles", "particles"]]);
});

Deno.test("a flood of hazards whose hits are cancelled does not shield a fish from another mod's", () => {
  const spike = [Transform({ x: 200, y: FLOOR }), Collider.circle(8), Hazard()];
  const game = gameWith({ flood: (commands) => commands.spawnBatch(100, spike), quiet: (it) => it.spawn(spike) });
  game.world.addObserver(Hit, ({ event }) => void (event.cancelled = event.weapon === "flood"));
  assert.deepEqual(game.play(1).kills, [[0, null, "quiet"]]);
});

Deno.test("a flood of items does not clear away a weapon that a player has dropped", () => {
  const flood: Action = (commands) =>
    commands.spawnBatch(20, [Transform({ x: 700, y: FLOOR }), Item({ kind: "flood/w" })]);
  const game = gameWith({ flood }, {
    map: mapWith([]),
    players: [{ x: 200, holding: "flood/w" }],
    rules: { items: true },
  });
  game.play(1, ["down", "grab"]).play(12 * 60);
  assert.equal(game.world.query(sdk.withAll(Item)).length, 21);
});

Deno.test("a flood of bot goals does not hide another mod's from the bots", () => {
  const goal = (x: number, y: number) => [Transform({ x, y }), sdk.BotGoal({ radius: 40 })];
  const game = gameWith({
    flood: (commands) => commands.spawnBatch(100, goal(-5000, 0)),
    quiet: (commands) => commands.spawn(goal(800, FLOOR)),
  }, { players: [{ x: 100, bot: "hard" }] });
  assert.ok(Math.abs(game.play(240).players[0].x - 800) < 60);
});

Deno.test("a flood of warnings hides no other mod's", () => {
  const game = gameWith({
    flood: (commands) => times(100, (index) => commands.spawn(Item({ kind: `flood/${index}` }))),
    quiet: (commands) => commands.spawn(Item({ kind: "quiet/missing" })),
  });
  game.simulation.step();
  assert.equal(game.simulation.warnings.length, 51);
  assert.match(game.simulation.warnings[50], /quiet\/missing/);
});

Deno.test("careless mods run out of fuel, and the bundled mods and 19,990 steered hazards keep running", () => {
  const careless = ["cancelled-hazards", "unknown-items"];
  const swarm = swarmModSource(0, 19_990);
  return withMods({ swarm, ...Object.fromEntries(careless.map((id) => [id, CARELESS_MODS[id]])) }, async (folders) => {
    const mods = await ModHost.load([...bundledMods(), ...folders]);
    const players = ["curse", "kraken", "jellyfish", "volcano", "galleon", "shark-rain", "mines", "machine-gun"]
      .map((id) => ({ holding: `${id}/${id}`, bot: "hard" as const }));
    const match = mods.startMatch({ map: flatMap(), seed: 1, players, rules: { countdown: 0, endless: true } });
    const swarmFuel = () => mods.usage().mods.find(({ id }) => id === "swarm")!.fuel;
    for (let tick = 0; tick < 201; tick++) match.step();
    const stopped = mods.states().filter(({ state }) => state !== "running");
    assert.deepEqual(stopped.map(({ id }) => id), careless);
    for (const { reason } of stopped) assert.match(reason!, /ran out of fuel/);

    // Its bucket refills, so it is not living on the fuel that it had saved.
    const before = swarmFuel();
    for (let tick = 0; tick < 10; tick++) match.step();
    assert.ok(swarmFuel() > before || before === LIMITS.fuelBucket);
  });
});

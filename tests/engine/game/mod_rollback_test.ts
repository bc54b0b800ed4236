/** Tests that a stopped mod's changes to the rules, fish and weapons are undone. */
import assert from "node:assert/strict";
import { Agility, CollisionLayers, Fish, Hazard, read, Rules, Shield, Steered, Strike, Weapon } from "@rockpool/sdk";
import { rosterOf } from "../../../engine/game/fish/roster.ts";
import type { Simulation } from "../../../engine/game/mod.ts";
import { flatMap } from "../../../engine/map/mod.ts";
import { type Button, maskOf } from "../../../engine/protocol/buttons.ts";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { withMods } from "../../support/mods.ts";

const CRASH_TICK = 20;
const PLAYERS = [{ x: 200, y: 421, holding: "arms/gun" }, { x: 600, y: 421 }];

/**
 * A mod whose setting `change` picks the code to run. The code runs in tick `at`, or in "startup" if `at` is -1.
 * The mod then throws until it is stopped, in tick `crash`.
 */
function modWithChanges(changes: Record<string, string>, frozenId: string) {
  const number = (initial: number) => ({ type: "number", default: initial });
  const settings = { change: { type: "text", default: "" }, at: number(-1), crash: number(-9) };
  const main = `
    import * as sdk from "@rockpool/sdk";
    const { query, write, withAll, Rules, Round, Fish, Agility, Shield, Weapon } = sdk;
    const Frozen = sdk.defineComponent({ id: ${JSON.stringify(frozenId)}, name: "Frozen", disabling: true });
    export default sdk.defineMod((mod) => {
      const [at, crash] = [mod.settings.number("at"), mod.settings.number("crash")];
      mod.addSystem({
        name: "change", stage: at < 0 ? "startup" : "update", runIf: ({ time }) => at < 0 || time.tick === at,
        queries: { fish: query(write(Fish), write(Agility)), weapons: query(write(Weapon)) },
        resources: { rules: write(Rules), round: write(Round) },
        run({ fish, weapons, rules, round, commands, world }) {
          const everyFish = (use) => fish.each((_, __, entity) => use(commands.entity(entity)));
          const gun = [...weapons][0].at(-1);
          switch (mod.settings.text("change")) {
            ${Object.entries(changes).map(([name, code]) => `case "${name}": { ${code}; break; }`).join("\n")}
          }
        },
      });
      mod.addSystem({ name: "crash", stage: "last", run({ time }) { if (time.tick >= crash - 2 && crash > 0) throw 1; } });
    });`;
  return { "main.ts": main, "mod.json": { settings } };
}

const BREAKING_CHANGES = {
  "rules that never end": "Object.assign(rules, { endless: true, lastFishWins: false, items: false })",
  "rules inserted whole": "commands.insertResource(Rules({ endless: true, respawnSeconds: 1e9 }))",
  "endless lives": "rules.lives = 60000",
  "lives handed out": "fish.each((it) => it.lives = 60000)",
  "a long countdown": "rules.countdown = 1e9",
  "a countdown begun again": "round.phase = 'countdown'; round.countdown = 1e9",
  "long shields": "rules.shieldSeconds = 1e9; rules.respawnSeconds = 0; everyFish((it) => it.remove(sdk.Alive))",
  "shields handed out": "everyFish((it) => it.insert(Shield({ seconds: 1e9 })))",
  "frozen fish": "fish.each((_, agility) => agility.run = agility.jump = 0)",
  "fish frozen by a command": "everyFish((it) => it.modify(Agility, (agility) => agility.run = 0))",
  "untouchable fish": "everyFish((it) => it.insert(sdk.CollisionLayers({ member: 0 })))",
  "deadly fish": "everyFish((it) => it.insert(sdk.Hazard({ owner: it.id })))",
  "hidden fish": "everyFish((it) => it.insert(sdk.Disabled()))",
  "a locked fish": "commands.entity(gun).insert(sdk.Steered({ by: [...fish][0].at(-1) }))",
  "a jammed weapon": "weapons.each((weapon) => weapon.cooldown = 1e9)",
  "a stripped weapon": "commands.entity(gun).remove(Weapon)",
  "a hidden weapon": "commands.entity(gun).insert(sdk.Disabled())",
  "a weapon hidden by the mod's own component": "commands.entity(gun).insert(Frozen())",
  "a widget on a fish": "everyFish((it) => it.insert(sdk.OnScreen(), sdk.UiText({ text: 'stuck' })))",
};
const TWEAKS = {
  first: "rules.respawnSeconds = 5; rules.endless = true",
  second: "rules.respawnSeconds = 7; rules.items = false",
  boost:
    "fish.each((it, agility) => { agility.run = 400; it.lives = 9; }); everyFish((it) => it.insert(Shield({ seconds: 99 })))",
  slow: "fish.each((_, agility) => agility.run = 10)",
};
const GUN_MOD = `
  import { defineMod } from "@rockpool/sdk";
  export default defineMod((mod) => {
    mod.addHeldWeapon({ name: "gun", title: "Gun", icon: "icon.svg", ammo: 99, fire() {} });
  });`;

const [one, two] = [1, 2].map((n) =>
  modWithChanges({ ...BREAKING_CHANGES, ...TWEAKS }, `01KCY0R011BACK00000000000${n}`)
);
const mods = await withMods({ arms: GUN_MOD, one, two }, (folders) => ModHost.load(folders));

function start(one: object, two: object = {}, map = flatMap()) {
  const setup = { map, seed: 1, players: PLAYERS, rules: { countdown: 0.1, shieldSeconds: 0.1 } };
  return mods.startMatch(setup, { settings: { one: { ...one }, two: { ...two } } });
}

function play(simulation: Simulation, ticks: number, ...held: Button[]) {
  for (let tick = 0; tick < ticks; tick++) simulation.step([maskOf(...held)]);
  return simulation;
}

/** Measures how the round plays: whether a fish runs and shoots, and how many strikes end the round. */
function measureRound(simulation: Simulation) {
  const { world } = play(simulation, 10);
  play(simulation, 2, "fire");
  play(simulation, CRASH_TICK + 20);
  const [first, second] = rosterOf(world);
  const before = simulation.frame().fish[0];
  const after = play(simulation, 10, "right", "fire").frame().fish[0];
  const state = {
    rules: world.resource(Rules),
    fish: [Agility, CollisionLayers, Hazard, Shield].map((type) => world.get(second, type as typeof Shield)),
    weapons: world.query(read(Weapon)).map(([weapon]) => weapon.cooldown),
    steered: world.query(read(Steered)).length,
    ran: Math.round(after.x - before.x),
    fired: before.holding && before.holding.ammo! - after.holding!.ammo!,
    widgets: simulation.frame().widgets,
  };
  let strikes = 0;
  for (; strikes < 5 && simulation.round.phase !== "over"; strikes++) {
    world.trigger(Strike({ by: first }), second);
    play(simulation, 100);
  }
  return { ...state, blows: strikes, winner: simulation.round.winner, warnings: simulation.warnings };
}

Deno.test("once a mod is stopped, the round plays and ends as if the mod had not been there", async (t) => {
  const normal = measureRound(start({}));
  assert.deepEqual([normal.ran, normal.fired, normal.blows, normal.winner], [42, 1, 3, 0]);
  for (const change of Object.keys(BREAKING_CHANGES)) {
    await t.step(change, () => {
      const at = /again|weapon/.test(change) ? 8 : -1;
      const outcome = measureRound(start({ change, at, crash: CRASH_TICK }));
      assert.equal(mods.states().find(({ id }) => id === "one")?.state, "stopped");
      // A fish drops its item when it leaves play, and a hidden one is repaired whether or not the mod stops.
      const drops = change === "long shields" || change === "hidden fish";
      assert.deepEqual(outcome, drops ? { ...normal, fired: outcome.fired } : normal);
      if (change !== "hidden fish") assert.notDeepEqual(measureRound(start({ change, at })), outcome);
    });
  }
});

Deno.test("the changes of running mods are kept, whichever mod stops first", () => {
  const rulesOf = (simulation: Simulation) => {
    const { respawnSeconds, endless, items } = simulation.world.resource(Rules)!;
    return [respawnSeconds, endless, items];
  };
  let simulation = start({ change: "first", crash: 10 }, { change: "second", crash: 20 });
  assert.deepEqual([5, 10, 10].map((ticks) => rulesOf(play(simulation, ticks))), [[7, true, false], [7, false, false], [
    1.5,
    false,
    true,
  ]]);
  simulation = start({ change: "first", crash: 20 }, { change: "second", crash: 10 });
  assert.deepEqual([15, 10].map((ticks) => rulesOf(play(simulation, ticks))), [[5, true, true], [1.5, false, true]]);

  const { world } = play(start({ change: "boost" }, { change: "slow", at: 3, crash: 10 }), 15);
  const [fish] = rosterOf(world);
  assert.deepEqual([world.get(fish, Agility)?.run, world.get(fish, Fish)?.lives], [400, 9]);
  assert.ok(world.get(fish, Shield)!.seconds > 98);
});

Deno.test("weapons that a stopped mod kept off the map spawn after it has stopped", () => {
  const map = { ...flatMap(), items: [{ x: 800, y: 430, name: null }] };
  for (const change of ["a hidden weapon", "a weapon hidden by the mod's own component", "rules that never end"]) {
    const simulation = start({ change, crash: 600 }, {}, map);
    const stocked = (ticks: number) => play(simulation, ticks).frame().sprites.some(({ role }) => role === "pickup");
    assert.deepEqual([stocked(590), stocked(550)], [false, true], change);
  }
});

Deno.test("what a fish had in an earlier life is not put back", () => {
  const simulation = play(start({ change: "boost" }, { change: "slow", at: 3, crash: 120 }), 10);
  const [fish] = rosterOf(simulation.world);
  simulation.world.entity(fish).remove(Shield);
  simulation.world.trigger(Strike(), fish);
  assert.equal(play(simulation, 120).world.get(fish, Agility)?.run, 250);
});

Deno.test("a stopped mod's changes are undone again after a restore", () => {
  const simulation = play(start({ change: "rules that never end", crash: CRASH_TICK }), 5);
  const snapshot = simulation.world.snapshot();
  const hash = play(simulation, 30).world.hash();
  simulation.world.restore(snapshot);
  assert.equal(simulation.world.resource(Rules)?.endless, true);
  assert.deepEqual([play(simulation, 30).world.hash(), simulation.world.resource(Rules)?.endless], [hash, false]);
});

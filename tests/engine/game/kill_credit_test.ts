/** Tests that a kill is credited to its weapon in every way that a sandboxed mod can deal it. */
import assert from "node:assert/strict";
import { Strike } from "@rockpool/sdk";
import { flatMap } from "../../../engine/map/mod.ts";
import { maskOf } from "../../../engine/protocol/buttons.ts";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { withMods } from "../../support/mods.ts";
import { FLOOR, TestGame, TITLE_AND_ICON } from "./test_game.ts";

interface Way {
  /** The body of the `fire` generator of the weapon "w", which seat 0 fires once. Seat 1 is the `victim`. */
  fire?: string;
  setUp?: string;
  /** Seat 0 throws the weapon instead of firing it. */
  throws?: boolean;
  /** By default it is "m/w". */
  weapon?: string;
  by?: null;
}

const STRIKE = "commands.trigger(Strike({ by: owner }), victim);";
const DEADLY = "[there, Collider.circle(8), Hazard({ owner })]";
const MARK = "commands.spawn(Mark(), Transform());";
const BLAST = "commands.spawn(there, Explosion({ owner, radius: 20 }));";

/** A system that runs in tick 8, after the weapon has been fired. `marks` has the entities with `Mark`. */
function later(body: string, options = "") {
  return `mod.addSystem({ name: "later", ${options} queries: { marks: query(withAll(Mark)) },
    run({ commands, marks, time, world }) { if (time.tick === 8) { ${body} } } });`;
}

const WAYS: Record<string, Way> = {
  "a Strike from the callback": { fire: STRIKE },
  "a Strike after a wait": { fire: `yield; yield; ${STRIKE}` },
  "a Strike from a coroutine": { fire: `commands.startCoroutine(function* ({ commands }) { yield; ${STRIKE} });` },
  "a Strike from an entity's observer": {
    fire: `commands.entity(commands.spawn(Lifetime({ seconds: 0 }))).observe(End, ({ commands }) => { ${STRIKE} });`,
  },
  "a Strike with no killer": { fire: "commands.trigger(Strike(), victim);", by: null },
  "a Strike whose source is the owner": { fire: "commands.trigger(Strike({ by: owner, source: owner }), victim);" },
  "a Strike whose source has been despawned": {
    fire: `const source = commands.spawn(there); commands.entity(source).despawn();
      commands.trigger(Strike({ by: owner, source }), victim);`,
  },
  "a Strike from a system, with the weapon's entity as its source": {
    fire: MARK,
    setUp: later("marks.each((source) => commands.trigger(Strike({ by: owner, source }), victim));"),
  },
  "a Strike from a system, with the item as its source": {
    setUp: later("commands.trigger(Strike({ source: world.get(owner, Holding).entities[0] }), victim);"),
    by: null,
  },
  "a Strike from a system, after it has despawned the source": {
    fire: MARK,
    setUp: later(`marks.each((source) => {
      commands.entity(source).despawn();
      commands.trigger(Strike({ by: owner, source }), victim);
    });`),
  },
  "a Strike from a system, for a component that the weapon put on the victim": {
    fire: "commands.entity(victim).insert(Mark());",
    setUp: later("marks.each((fish) => commands.trigger(Strike({ by: owner }), fish));"),
  },
  "a Strike from a global observer of the mod's event": {
    fire: "commands.trigger(Fired());",
    setUp: `mod.addObserver(Fired, ({ commands }) => { ${STRIKE} });`,
  },
  "a Strike from a one-shot system": {
    fire: "commands.runSystem(shared);",
    setUp: `shared = mod.registerSystem(({ commands }) => { ${STRIKE} });`,
  },
  "a hazard": { fire: `commands.spawn(${DEADLY});` },
  "a hazard's child collider": { fire: "commands.spawn(there, Hazard({ owner }), children(Collider.circle(8)));" },
  "a prefab": { fire: "commands.spawnPrefab(Spike, there, Hazard({ owner }));" },
  "a clone that a system makes": {
    fire: "commands.spawn(Mark(), Transform(), Collider.circle(8), Hazard({ owner }));",
    setUp: later("marks.each((mark) => commands.entity(commands.entity(mark).clone()).insert(there));"),
  },
  "a hazard that a system spawns for the weapon's entity": {
    fire: MARK,
    setUp: later(`marks.each(() => commands.spawn(${DEADLY}));`),
  },
  "a hazard with no owner that a system spawns for the weapon's entity": {
    fire: MARK,
    setUp: later("marks.each(() => commands.spawn(there, Collider.circle(8), Hazard()));"),
    by: null,
  },
  "a hazard that a system spawns as a child of the weapon's entity": {
    fire: "shared = commands.spawn(there);",
    setUp: later("commands.spawn(ChildOf({ parent: shared }), Collider.circle(8), Hazard());"),
    by: null,
  },
  "a Hazard that the weapon inserts into an entity from the set-up": {
    fire: "commands.entity(shared).insert(Hazard());",
    setUp: "shared = mod.spawn(there, Collider.circle(8));",
    by: null,
  },
  "a Hazard that the weapon inserts into its owner": {
    fire: "commands.entity(owner).insert(there, Hazard({ owner }));",
  },
  "an explosion": { fire: BLAST },
  "an explosive": { fire: "commands.spawn(there, Explosive({ owner, radius: 20 }), Lifetime({ seconds: 0.05 }));" },
  "an explosive that a system ends": {
    fire: "commands.spawn(Mark(), there, Explosive({ owner, radius: 20 }));",
    setUp: later("marks.each((mark) => commands.trigger(End(), mark));"),
  },
  "the last of a chain of explosions from a global observer": {
    fire: "commands.spawn(Mark(), Transform(), Explosion({ owner, radius: 1 }));",
    setUp: `shared = 0; mod.addObserver(End, ({ commands }) => {
      if (++shared < 3) commands.spawn(Transform(), Explosion({ owner, radius: 1 }));
      else if (shared === 3) ${BLAST}
    });`,
  },
  "a thrown item": { throws: true },
  "a thrown item that a system makes explode": {
    throws: true,
    setUp:
      `mod.addSystem({ name: "fuse", queries: { items: query(withAll(Item), without(HeldBy)) }, run({ items, commands }) {
      items.each((item) => commands.entity(item).insert(there, Explosion({ owner, radius: 20 })));
    } });`,
  },
  "a weapon field": { fire: `commands.trigger(Strike({ by: owner, weapon: "m/x" }), victim);`, weapon: "m/x" },
  "a system with a credit": { setUp: later(STRIKE, `credit: "x",`), weapon: "m/x" },
  "a system, for an entity of another of the mod's weapons than the last fired": {
    setUp: `mod.run({ credit: "x", run({ commands }) { ${MARK} } }); ${later(`commands.spawn(${DEADLY});`)}`,
    weapon: "m/x",
  },
  "a hazard of the mod's that has nothing to do with its weapon": {
    setUp: later("commands.spawn(there, Collider.circle(8), Hazard());"),
    weapon: "m",
    by: null,
  },
};

const NO_WEAPON = { setUp: later(STRIKE) };
const TWO_WEAPONS = {
  fire: MARK,
  setUp: `mod.run({ credit: "x", run({ commands }) { ${MARK} } }); ${later("commands.trigger(Strike(), victim);")}`,
};
const ALL_WAYS: Way[] = [NO_WEAPON, TWO_WEAPONS, ...Object.values(WAYS)];

/** One mod holds all the ways, so that it is built only once. Its storage says which one a round uses. */
const SOURCE =
  `import { ChildOf, children, Collider, defineComponent, defineEvent, defineMod, definePrefab, End, Explosion,
    Explosive, Fish, Hazard, HeldBy, Holding, Item, Lifetime, query, read, Strike, Transform, withAll, without,
  } from "@rockpool/sdk";
  const Mark = defineComponent({ id: "01KCY0CRED1T00000000000001", name: "Mark" });
  const Fired = defineEvent({ id: "01KCY0CRED1T00000000000002", name: "Fired" });
  const Spike = definePrefab({ components: [Collider.circle(8)] });
  const there = Transform({ x: 300, y: ${FLOOR} });
  let owner, victim, shared;
  const ways = [${
    ALL_WAYS.map(({ fire = "", setUp = "" }) => `{ *fire({ commands }) { ${fire} }, setUp(mod) { ${setUp} } }`)
  }];
  export default defineMod((mod) => {
    const index = mod.storage.get("way") ?? 0;
    const { fire, setUp } = ways[index];
    if (index > 0) mod.addHeldWeapon({ name: "w", title: "W", icon: "icon.svg", thrown: { y: 0, killsAbove: 100 }, fire });
    mod.addSystem({ name: "find", stage: "startup", queries: { fish: query(read(Fish)) }, run({ fish }) {
      [owner, victim] = fish.sortedBy(({ seat }) => seat).map(([, entity]) => entity);
    } });
    setUp(mod);
  });`;

Deno.test("a kill is credited to its weapon", (t) =>
  withMods({ m: SOURCE }, async (folders) => {
    const logs: string[] = [];
    const mods = await ModHost.load(folders, { onLog: ({ text }) => logs.push(text) });
    assert.deepEqual(mods.states(), [{ id: "m", state: "running" }]);

    function play(way: Way) {
      logs.length = 0;
      const players = [{ x: 200, y: FLOOR, holding: way === NO_WEAPON ? null : "m/w" }, { x: 300, y: FLOOR }];
      const rules = { countdown: 0, lastFishWins: false, items: false };
      const storage = { m: { way: ALL_WAYS.indexOf(way) } };
      const match = mods.startMatch({ map: flatMap(), seed: 1, players, rules }, { storage });
      for (let tick = 0; tick < 20; tick++) match.step([tick === 2 ? maskOf(way.throws ? "grab" : "fire") : 0]);
      return match.kills.map(({ player, by, weapon }) => ({ player, by, weapon }));
    }

    for (const [name, way] of Object.entries(WAYS)) {
      await t.step(name, () => {
        const { weapon = "m/w", by = 0 } = way;
        assert.deepEqual([play(way), logs], [[{ player: 1, by, weapon }], []]);
      });
    }

    await t.step("or to the mod, if it has no weapon", () => {
      assert.deepEqual([play(NO_WEAPON), logs], [[{ player: 1, by: 0, weapon: "m" }], []]);
    });

    await t.step("or to the mod, with a warning, if two weapons fit", () => {
      assert.deepEqual(play(TWO_WEAPONS), [{ player: 1, by: null, weapon: "m" }]);
      assert.match(logs.join("\n"), /^In system "later": .* could come from "m\/w" and "m\/x"\. Set `weapon`/);
    });
  }));

Deno.test("a restored snapshot forgets the weapons that were fired, and the kills, after it was taken", () => {
  const game = new TestGame({ players: [{ x: 200, holding: "m/w" }, { x: 300 }] }, {
    m(mod) {
      mod.addHeldWeapon({ name: "w", ...TITLE_AND_ICON, fire() {} });
      mod.addSystem({
        name: "later",
        run: ({ commands, time }) =>
          void (time.tick === 4 && commands.trigger(Strike({ by: game.fish(0) }), game.fish(1))),
      });
    },
  });
  const snapshot = game.play(1).world.snapshot();
  assert.deepEqual(game.tap("fire").play(3).kills, [[1, 0, "m/w"]]);
  game.world.restore(snapshot);
  assert.deepEqual(game.play(5).kills, [[1, 0, "m"]]);
});

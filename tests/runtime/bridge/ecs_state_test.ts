/**
 * Tests what the conformance cases cannot: that disabling components, kept ids, clones and prefabs' observers work
 * between mods, and through a snapshot, a hot reload and the stop of their mod.
 */
import assert from "node:assert/strict";
import { join } from "node:path";
import { coreOf } from "../../../engine/ecs/internal.ts";
import { World } from "../../../mod.ts";
import { GuestDecoder } from "../../../runtime/bridge/guest_decoder.ts";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { ModTypes } from "../../../runtime/bridge/mod_types.ts";
import { flatMap } from "../../../engine/map/mod.ts";
import { withMods } from "../../support/mods.ts";

const id = (last: number) => `01KCY0EC5ST00000000000000${last}`;

const source = (types: string, body: string) =>
  `import * as sdk from "@rockpool/sdk";
  const { defineComponent, defineEvent, field, query, read, write, withAll, Lifetime } = sdk;
  ${types}
  export default sdk.defineMod((mod) => { ${body} });`;

/** Runs mods in a round with no players. `tick` plays a tick, and returns what was logged since the last. */
function withRound(
  files: Record<string, string>,
  use: (round: { world: World; tick(): string[]; save(mod: string, text: string): Promise<void> }) => unknown,
) {
  return withMods(files, async (folders, root) => {
    const lines: string[] = [];
    const mods = await ModHost.load(folders, { onLog: ({ text }) => lines.push(text) });
    const match = mods.startMatch({ map: flatMap(), seed: 1, players: [], rules: { countdown: 0, items: false } });
    await use({
      world: match.world as World,
      tick: () => (match.step([]), lines.splice(0)),
      async save(mod, text) {
        Deno.writeTextFileSync(join(root, mod, "main.ts"), text);
        assert.deepEqual(await mods.reload(), { reloaded: [mod], broken: [] });
      },
    });
    assert.deepEqual(match.warnings, []);
  });
}

const frozen = (disabling: boolean) =>
  `const Frozen = defineComponent({ id: "${id(1)}", name: "Frozen", disabling: ${disabling} });`;
const FREEZE_ON_TICK_1 = `mod.addSystem({ name: "freeze", queries: { all: query(withAll(Lifetime)) },
  run({ all, commands, time }) { if (time.tick === 1) commands.entity([...all][0][0]).insert(Frozen()); } });`;
const COUNTER = source(
  "",
  `mod.spawnBatch(2, Lifetime({ seconds: 99 }));
  mod.addSystem({ name: "count", stage: "last", queries: { all: query(read(Lifetime)) },
    run: ({ all }) => console.log([...all].length) });`,
);

Deno.test("a disabling component hides an entity from another mod, for as long as its own mod declares it", () =>
  withRound({ counter: COUNTER, ice: source(frozen(true), FREEZE_ON_TICK_1) }, async ({ world, tick, save }) => {
    assert.deepEqual(tick(), ["2"]);
    const before = world.snapshot();
    assert.deepEqual(tick(), ["1"]);
    const after = world.snapshot();
    world.restore(before);
    assert.deepEqual(tick(), ["1"]);
    world.restore(after);
    for (const [disabling, count] of [[true, "1"], [false, "2"], [true, "1"]] as const) {
      await save("ice", source(frozen(disabling), ""));
      assert.deepEqual(tick(), [count]);
    }
    await save("ice", source("", ""));
    assert.deepEqual(tick(), ["2"]);
  }));

Deno.test("a stopped mod's disabling components are removed from other mods' entities", () => {
  const crash = `mod.addSystem({ name: "crash", run({ time }) { while (time.tick === 2); } });`;
  return withRound({ counter: COUNTER, ice: source(frozen(true), FREEZE_ON_TICK_1 + crash) }, ({ tick }) => {
    assert.deepEqual([tick(), tick(), tick()], [["2"], ["1"], ["2"]]);
  });
});

Deno.test("a mod can name another's disabling component by its id, but cannot keep the id of another's entity", () => {
  const thaw = `const Frozen = mod.componentById("${id(1)}");
    mod.run({ queries: { active: query(write(Lifetime)), frozen: query(write(Lifetime), withAll(Frozen)) },
      run: ({ active, frozen }) => console.log(active.count(), frozen.count()) });
    try { mod.entity(mod.query(withAll(Frozen))[0][0]).despawnKeepingId(); }
    catch (error) { console.log(error.message.replace(/\\d+/, "N")); }`;
  const files = { ice: source(frozen(true), "mod.spawn(Frozen(), Lifetime({ seconds: 9 }));"), thaw: source("", thaw) };
  return withRound(files, ({ tick }) => {
    assert.deepEqual(tick(), ["0 1", 'Cannot keep the id of entity N: mod "ice" spawned it. Use despawn']);
  });
});

Deno.test("a set-up's kept ids, allocated ids, clones and prefab observers last through a snapshot and a reload", () => {
  const version = (n: number) =>
    source(
      `const Size = defineComponent({ id: "${id(2)}", name: "Size", fields: { n: field.u8() } });
      const Ping = defineEvent({ id: "${id(3)}", name: "Ping" });
      const Bell = sdk.definePrefab({
        components: Size({ n: ${n} }),
        observers: ({ observe }) => observe(Ping, () => console.log("ping ${n}")),
        children: { clapper: {} },
      });`,
      `const { root } = mod.spawnPrefab(Bell);
      const twin = mod.entity(root).clone({ linked: true, observers: true });
      const [kept, late] = [mod.spawn(Size({ n: 7 })), mod.allocate()];
      mod.tryInsertBatchIfNew([root, kept], Size({ n: 99 }));
      mod.addSystem({ name: "play", run({ commands, time }) {
        if (time.tick === 1) commands.entity(kept).despawnKeepingId();
        if (time.tick === 1) commands.entity(late).spawn(Size({ n: 8 }));
        if (time.tick === 4) commands.entity(kept).spawn(Size({ n: 9 }));
        commands.trigger(Ping(), root, twin);
      } });
      mod.addSystem({ name: "report", stage: "last", run({ world }) {
        const all = [root, twin, kept, late];
        console.log(all.map((it) => world.get(it, Size)?.n ?? world.status(it)).join(), world.related(twin).length);
        console.log(all.join());
      } });`,
    );
  return withRound({ bells: version(1) }, async ({ world, tick, save }) => {
    const first = tick();
    const ids = first.at(-1);
    const expected = (n: number, sizes: string) => [`ping ${n}`, `ping ${n}`, `${sizes} 1`, ids];
    assert.deepEqual(first, expected(1, "1,1,7,not-spawned"));
    assert.deepEqual(tick(), expected(1, "1,1,not-spawned,8"));
    const snapshot = world.snapshot();
    assert.deepEqual([tick(), tick(), tick()].at(-1), expected(1, "1,1,9,8"));
    world.restore(snapshot);
    assert.deepEqual(tick(), expected(1, "1,1,not-spawned,8"));
    await save("bells", version(2));
    assert.deepEqual([tick(), tick()], [expected(2, "2,2,not-spawned,8"), expected(2, "2,2,9,8")]);
  });
});

Deno.test("the host refuses malformed owners, flags and disabling types", () => {
  const core = coreOf(new World());
  const decoder = new GuestDecoder(core, { resolveAsset: (path) => path, createRoutine: () => assert.fail() });
  const commands = [
    [5, "owner"],
    [5, -1],
    { op: "spawn", entity: 5, values: [], owner: 0.5 },
    { op: "insert", entity: 5, values: [], owner: 0 },
    { op: "despawn", entity: 5, keepId: 1 },
    { op: "batch", entities: [5], command: { op: "insert", entity: 1, values: [], ifNew: "yes" } },
  ];
  for (const command of commands) assert.throws(() => decoder.command(command), { code: "invalid" });
  const types = new ModTypes(core, core.program, decoder, new Set());
  for (const [kind, disabling] of [["resource", true], ["event", true], ["component", "yes"]]) {
    const type = JSON.stringify({ kind, id: id(4), name: "Odd", fields: [], disabling });
    assert.throws(() => types.define(type), /disabling/);
  }
});

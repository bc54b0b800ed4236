/** Tests the inspector's view of when an entity's components changed and what spawned it, and that it changes nothing. */
import assert from "node:assert/strict";
import { coreOf } from "../../../engine/ecs/internal.ts";
import { flatMap } from "../../../engine/map/mod.ts";
import { defineComponent, type Entity, field, query, World, write } from "../../../mod.ts";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import type { ModSession } from "../../../runtime/bridge/mod_session.ts";
import { InspectedWorld } from "../../../runtime/inspector/inspected_world.ts";
import { entityView, resourcesView } from "../../../runtime/inspector/value_views.ts";
import { withMods } from "../../support/mods.ts";
import { hostToy } from "./toy_server.ts";

const id = (last: number) => `01KCY0T1CK500000000000000${last}`;

Deno.test("change ticks are game ticks, from when the recording began, and follow a restore", () => {
  const [A, B, Late] = ["A", "B", "Late"].map((name, i) =>
    defineComponent({ id: id(i), name, fields: { n: field.u8() } })
  );
  const world = new World();
  const entity = world.spawn(A(), B());
  world.addSystem({
    name: "write",
    queries: { all: query(write(A)) },
    run: ({ all, time }) => all.each((a) => a.n = Math.min(time.tick, 4)),
  });
  const stepTo = (tick: number) => {
    while (world.time.tick < tick) world.step();
  };
  const shown = () => {
    const { values, recordedFrom } = entityView(new InspectedWorld(world as never), entity);
    return [recordedFrom, ...values.map(({ name, added, changed }) => `${name} ${added} ${changed}`)];
  };
  stepTo(1);
  const unrecorded = world.snapshot();
  stepTo(3);
  coreOf(world).changeHistory.start();
  assert.deepEqual(shown(), [3, "A null null", "B null null"]);
  stepTo(4);
  const early = world.snapshot();
  stepTo(7);
  world.entity(entity).insert(Late());
  stepTo(9);
  world.entity(entity).insert(Late({ n: 1 }));
  const late = world.snapshot();
  assert.deepEqual(shown(), [3, "A null 4", "B null null", "Late 7 9"]);
  world.restore(early);
  assert.deepEqual(shown(), [3, "A null 3", "B null null"]);
  // More routines run in this second history, so its ticks begin at other change ticks.
  for (let i = 0; i < 20; i++) world.run(() => {});
  stepTo(8);
  world.restore(late);
  assert.deepEqual(shown(), [3, "A null 4", "B null null", "Late 7 9"]);
  world.restore(unrecorded);
  stepTo(3);
  assert.deepEqual(shown(), [1, "A null 2", "B null null"]);
});

Deno.test("the spawner is the routine that spawned an id, and not the one that allocated it", () => {
  const world = new World();
  const entity = world.run({ name: "reserve", credit: "gun", run: ({ commands }) => commands.allocate() });
  world.run({ name: "build", run: ({ commands }) => void commands.entity(entity).spawn() });
  const { credit, spawnedBy } = entityView(new InspectedWorld(world as never), entity);
  assert.deepEqual([credit, spawnedBy], ["gun", 'system "build"']);
});

const BUSY = `import * as sdk from "@rockpool/sdk";
const { field, query, read, write, changed, Transform, Velocity } = sdk;
const Age = sdk.defineComponent({ id: "${id(5)}", name: "Age", fields: { n: field.f64(), note: field.string() } });
export default sdk.defineMod((mod) => {
  mod.spawnBatch(40, (i) => [Age(), Transform({ x: 20 * i }), Velocity({ y: i % 2 }), sdk.Collider.circle(4)]);
  mod.addSystem({ name: "each", queries: { all: query(write(Age)) },
    run: ({ all }) => all.each((age, entity) => { age.n += entity % 2; age.note = "n" + age.n; }) });
  mod.addSystem({ name: "chunks", queries: { all: query(write(Velocity), read(Age)) },
    run: ({ all }) => all.chunks((count, velocity) => void velocity.x[count - 1]++) });
  mod.addSystem({ name: "late", run({ commands, time }) {
    if (time.tick === 10) commands.queue(({ world }) => world.addSystem({ name: "watch",
      queries: { moved: query(changed(Transform)), aged: query(changed(Age)) },
      run: ({ moved, aged }) => console.log(moved.count(), aged.count()) }));
  } });
});`;

Deno.test("recording and reading change ticks alters no hash, log or fuel", () =>
  withMods({ busy: BUSY }, async (folders) => {
    const lines: string[] = [];
    const mods = await ModHost.load(folders, { onLog: ({ text }) => lines.push(text) });
    const play = (inspectFrom: number) => {
      const match = mods.startMatch({ map: flatMap(), seed: 1, players: [{ bot: "hard" }], rules: { countdown: 0 } });
      const core = coreOf(match.world);
      return Array.from({ length: 30 }, (_, tick) => {
        if (tick >= inspectFrom) {
          core.changeHistory.start();
          const inspected = new InspectedWorld(match.world);
          resourcesView(inspected, "");
          for (const entity of core.entities.ids) if (entity) entityView(inspected, entity as Entity);
        }
        match.step([]);
        return [
          match.world.hash(),
          mods.usage().routines.map(({ fuel }) => fuel),
          (core.authors[1].supervisor as ModSession).fuel,
          ...lines.splice(0),
        ];
      });
    };
    const unseen = play(Infinity);
    assert.equal(unseen.at(-1)!.length, 4);
    for (const from of [0, 5, 15]) assert.deepEqual(play(from), unseen);
  }));

Deno.test("an open inspector reports an entity's ticks, spawner and disabling components", async () => {
  await using it = await hostToy(
    `const Frozen = sdk.defineComponent({ id: "${id(6)}", name: "Frozen", disabling: true });
    mod.addSystem({ name: "hatch", run: ({ commands }) => void commands.spawn(Frozen()) });`,
  );
  it.look({ name: "entities", search: "frozen", first: 10_000, count: 5 });
  const tick = await it.hold();
  it.ask({ do: "step", by: 1 });
  const rows = await it.until(({ time, tree }) => time!.tick === tick + 1 && tree!.total === tick + 1 && tree!.rows);
  it.ask({ do: "select", entity: (rows || []).at(-1)!.entity });
  const { credit, spawnedBy, disabledBy, values } = await it.until(({ selected }) => selected);
  assert.deepEqual([credit, spawnedBy, disabledBy], ["toy", 'system "hatch"', ["Frozen"]]);
  assert.deepEqual(values.map(({ added, changed }) => [added, changed]), [[tick, tick]]);
});

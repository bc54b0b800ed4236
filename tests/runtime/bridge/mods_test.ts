/**
 * Tests of working mods across the bridge: isolation, shared types, snapshots, settings, storage and validation of
 * messages.
 */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { flatMap } from "../../../engine/map/mod.ts";
import { World } from "../../../mod.ts";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { bundledMods } from "../../../runtime/mods/mod.ts";
import { DEFAULT_MAP, loadMap } from "../../../runtime/maps/mod.ts";
import { HostOp } from "../../../sdk/guest/protocol.ts";
import { simulate, withMods } from "../../support/mods.ts";

const SDK = `import * as sdk from "@rockpool/sdk";
const { defineComponent, defineEvent, defineMod, field, query, read, Transform, write } = sdk;`;
const ID = "01KCXW5Q3M8T0V6R2N9B4D7FGH";
const texts = ({ logs }: { logs: readonly { text: string }[] }) => logs.map(({ text }) => text);

Deno.test("a mod sees none of the host's globals, and its clock and random numbers follow the match", async () => {
  const probe = `${SDK} const early = Math.random();
  export default defineMod((mod) => mod.addSystem({ name: "probe", runIf: ({ time }) => time.tick === 90, run({ random }) {
    const forbidden = ["Deno", "process", "fetch", "setTimeout", "require", "WebAssembly", "std", "os", "performance"];
    console.log(forbidden.filter((name) => name in globalThis), Date.now(), new Date().toISOString(), +new Date(5));
    console.log(early, Math.random(), random.next());
  } }));`;
  const [first, again, other] = [
    await simulate({ probe }, { ticks: 91, seed: 1 }),
    await simulate({ probe, extra: probe }, { ticks: 91, seed: 1 }),
    await simulate({ probe }, { ticks: 91, seed: 2 }),
  ];
  assert.equal(texts(first)[0], "[] 1500 1970-01-01T00:00:01.500Z 5");
  assert.deepEqual(again.logs.filter(({ mod }) => mod === "probe"), first.logs);
  assert.equal(new Set([first, other].flatMap((report) => texts(report)[1].split(" "))).size, 6);
});

Deno.test("a type is shared through a dependency, and its hooks run once, in the mod that defined it", async () => {
  const report = await simulate({
    base: {
      "mod.json": { exports: "types.ts" },
      "types.ts": `${SDK} export const Sway = defineComponent({ id: "${ID}", name: "Sway",
        fields: { reach: field.f64(60), image: field.asset("icon.svg") }, hooks: { onAdd: ({ value }) => console.log(value) } });`,
      "main.ts": `${SDK} import { Sway } from "./types.ts"; export default defineMod((mod) => {
        mod.addSystem({ name: "show", runIf: ({ time }) => time.tick === 0, queries: { all: query(read(Sway)) }, run: ({ all }) => console.log(all.single()[0].reach) });
      });`,
    },
    user: {
      "mod.json": { dependencies: { base: "^1.0.0" } },
      "main.ts": `${SDK} import { Sway } from "mod:base"; export default defineMod((mod) => {
        mod.spawn(Sway({ reach: 5 }));
        mod.addSystem({ name: "double", before: "base/show", queries: { all: query(write(Sway)) }, run: ({ all }) => all.each((it) => it.reach *= 2) });
      });`,
    },
  });
  assert.deepEqual(report.logs.map(({ mod, text }) => [mod, text]), [
    ["base", '{"reach":5,"image":"base:icon.svg"}'],
    ["base", "10"],
  ]);
});

Deno.test("any other reuse of a ULID is refused, naming both mods, the id and the line", async () => {
  const defining = (name: string, id = ID) =>
    `${SDK}\nconst C = defineComponent({ id: "${id}", name: "${name}" });\nexport default defineMod(() => {});`;
  const { mods } = await simulate({
    "a-tides": defining("Drift"),
    "b-anchors": defining("Sway"),
    "c-copy": defining("Drift"),
    "d-engine": defining("Mine", "01KCY0ECS00000000000D15AB1"),
  });
  assert.deepEqual(mods.map(({ state }) => state), ["running", "refused", "refused", "refused"]);
  assert.match(
    mods[1].reason!,
    /^Cannot load mod "b-anchors": component "Sway" has the id 01KCXW5Q3M8T0V6R2N9B4D7FGH, which "Drift" in mod "a-tides" already uses\. Give it a new one: deno task mod ulid.*\n {2}at main\.ts:3:/,
  );
  assert.match(mods[3].reason!, /"Disabled" in the game already uses/);
});

Deno.test("an order that closes a cycle across mods refuses the mod that closed it, and lists the cycle", async () => {
  const system = (order: string) =>
    `${SDK} export default defineMod((mod) => mod.addSystem({ name: "s", ${order}, run() {} }));`;
  const { mods } = await simulate({ a: system('before: "b/s"'), b: system('before: "a/s"') });
  assert.deepEqual(mods.map(({ state }) => state), ["running", "refused"]);
  assert.match(mods[1].reason!, /a\/s → b\/s → a\/s/);
});

Deno.test("an observer that fires 1,000 times in a tick over 10,000 rows is not charged for 1,000 copies", async () => {
  const report = await simulate({
    busy: `${SDK}
    const Wide = defineComponent({ id: "${ID}", name: "Wide", fields: Object.fromEntries([..."abcdefgh"].map((it) => [it, field.f64(1)])) });
    const Ping = defineEvent({ id: "01KCXW5Q3M8T0V6R2N9B4D7FGJ", name: "Ping" });
    export default defineMod((mod) => {
      const all = mod.spawnBatch(10_000, Wide());
      let sum = 0;
      mod.addObserver(Ping, { queries: { wide: query(read(Wide)) }, run: ({ wide }) => wide.chunks((count, it) => sum += it.a[count - 1]) });
      mod.addSystem({ name: "ping", runIf: ({ time }) => time.tick === 1, run({ commands }) {
        for (let i = 0; i < 1000; i++) commands.trigger(Ping());
        commands.entity(all[9999]).insert(Wide({ a: 500 }));
        commands.trigger(Ping());
        commands.queue(() => console.log(sum));
      } });
    });`,
  });
  assert.deepEqual([report.mods[0], texts(report)], [{ id: "busy", state: "running" }, ["1500"]]);
});

Deno.test("each round starts from a fresh heap, and a stopped mod gets another chance", async () => {
  const source = `${SDK} let runs = 0; console.log("loaded"); export default defineMod((mod) =>
    mod.addSystem({ name: "count", run() { console.log(++runs); while (runs === 2); } }));`;
  const lines: string[] = [];
  const mods = await withMods(
    { counter: source },
    (folders) => ModHost.load(folders, { onLog: ({ text }) => lines.push(text) }),
  );
  for (let round = 0; round < 2; round++) {
    const match = mods.startMatch({ map: flatMap(), seed: round, players: [] });
    assert.equal(mods.states()[0].state, "running");
    for (let tick = 0; tick < 3; tick++) match.step([]);
    assert.equal(mods.states()[0].state, "stopped");
  }
  assert.deepEqual(lines, ["loaded", "1", "2", "loaded", "1", "2"]);
});

Deno.test("a snapshot holds a mod's closures and waiting coroutines, and brings a stopped mod back", async () => {
  const source =
    `${SDK} export default defineMod((mod) => void mod.startCoroutine({ queries: { all: query(write(Transform)) },
    *run({ commands, all }) {
      for (let n = 0; n < 20; n++) { commands.spawn(Transform({ x: Math.random() })); all.each((it) => it.y += n); yield; }
      for (;;);
    } }));`;
  const mods = await withMods({ saver: source }, (folders) => ModHost.load(folders));
  const world = new World({ seed: 4 });
  mods.install(world);
  const hashes = (ticks: number) =>
    Array.from({ length: ticks }, () => (world.step(), `${world.hash()} ${mods.states()[0].state}`));
  hashes(3);
  const snapshot = world.snapshot();
  const straight = hashes(25);
  assert.deepEqual([straight[0].split(" ")[1], straight[24].split(" ")[1]], ["running", "stopped"]);
  world.restore(snapshot);
  assert.deepEqual(hashes(25), straight);
});

Deno.test("with every bundled mod, restoring at a random tick and playing on gives an uninterrupted run's hash", async () => {
  const mods = await ModHost.load(bundledMods());
  const { map } = loadMap(DEFAULT_MAP);
  const items = [...mods.startMatch({ map, seed: 0, players: [] }).items()];
  await fc.assert(
    fc.property(fc.nat(), fc.nat(500), fc.shuffledSubarray(items, { minLength: 4, maxLength: 6 }), (seed, at, held) => {
      const players = held.map(({ id }) => ({ bot: "hard" as const, holding: id }));
      const match = mods.startMatch({ map, seed, players, rules: { countdown: 0, endless: true } });
      const playTo = (tick: number) => {
        while (match.world.time.tick < tick) match.step([]);
        return match.world.hash();
      };
      playTo(at);
      const snapshot = match.world.snapshot();
      const straight = playTo(800);
      match.world.restore(snapshot);
      assert.equal(playTo(800), straight);
      assert.deepEqual([match.warnings, mods.states().filter(({ state }) => state !== "running")], [[], []]);
    }),
    { seed: 7, numRuns: 6, endOnFailure: true },
  );
});

Deno.test("malformed calls from a guest are rejected cleanly, and the match and its other mods continue", async () => {
  const small = fc.oneof(fc.nat(60), fc.constantFrom(-1, 0.5, 1e300, 2 ** 32, 2 ** 53));
  const { junk } = fc.letrec((tie) => ({
    junk: fc.oneof(
      { maxDepth: 3 },
      small,
      fc.constantFrom(null, true, "", "end", "clone", "__proto__"),
      fc.array(tie("junk"), { maxLength: 3 }),
    ),
  }));
  const or = <T>(likely: fc.Arbitrary<T>) => fc.oneof({ weight: 12, arbitrary: likely }, junk);
  const routine = fc.record({
    // Its real routines keep their numbers, so that it lives to send the rest.
    number: fc.integer({ min: 1_000, max: 1_100 }),
    label: fc.constant("forged"),
    exclusive: fc.boolean(),
    queries: or(
      fc.array(
        fc.tuple(
          fc.array(fc.tuple(fc.constantFrom("read", "write"), small, fc.boolean()), { maxLength: 2 }),
          fc.constant([]),
        ),
        { maxLength: 1 },
      ),
    ),
    readers: fc.array(fc.tuple(small, fc.nat(5)), { maxLength: 1 }),
  });
  const ops =
    "spawn insert remove despawn insertResource removeResource relate despawnRelated clone trigger send observe " +
    "addSystem runSchedule registerSystem runSystem run startCoroutine setErrorHandler toString";
  const command = fc.record({
    op: fc.constantFrom(...ops.split(" ")),
    ...{
      entity: or(small),
      target: or(small),
      owner: or(small),
      via: or(fc.nat(3)),
      index: or(small),
      routine: or(routine),
    },
    values: or(fc.array(fc.tuple(small, fc.array(or(small), { maxLength: 5 })), { maxLength: 2 })),
    ...{
      types: or(fc.array(small, { maxLength: 2 })),
      sources: or(fc.array(small)),
      watch: or(fc.array(small, { maxLength: 1 })),
    },
    ...{ topic: fc.tuple(small, fc.nat(5)), mode: fc.constantFrom(undefined, "clone", "move", "allBut") },
  });
  const calls = await fc.sample(
    fc.oneof(
      fc.oneof({ weight: 5, arbitrary: command }, fc.array(or(small))).map((
        it,
      ) => [HostOp.Apply, 0, 0, JSON.stringify(it)]),
      fc.tuple(
        fc.nat(HostOp.StorageSet + 1).filter((op) => op !== HostOp.AllocateMany),
        small,
        small,
        junk.map((it) => JSON.stringify(it)),
      ),
    ),
    { seed: 11, numRuns: 4_000 },
  );
  const forger = `${SDK} import text from "./calls.json"; const calls = JSON.parse(text); let taken = 0;
  export default defineMod((mod) => {
    const forge = () => { for (const call of calls.splice(0, 20)) try { __host(...call); taken++; } catch (error) {
      if (!/^[a-z-]+\\|(Cannot |$)/.test(error.message)) console.log("unclean", error.message, call);
    } };
    mod.addSystem({ name: "direct", exclusive: true, run: forge });
    mod.addSystem({ name: "queried", queries: { all: query(write(sdk.Sprite)) }, run: forge });
    mod.addSystem({ name: "report", runIf: ({ time }) => time.tick === 99, run: () => console.log("taken", taken > 200) });
  });`;
  const report = await simulate(
    { forger: { "main.ts": forger, "calls.json": JSON.stringify(JSON.stringify(calls)) } },
    {
      ticks: 100,
      mods: ["curse"],
      players: [{ holding: "curse/curse" }, {}],
    },
  );
  assert.deepEqual(
    texts(report).filter((text) => /^(unclean|taken)/.test(text)),
    ["taken true"],
    JSON.stringify(report.mods),
  );
  assert.deepEqual([report.mods[0], report.warnings], [{ id: "curse", state: "running" }, []]);
});

Deno.test("settings reach a mod typed, and a wrong name or type refuses it", async () => {
  const settings = { speed: { type: "number", default: 3 }, loud: { type: "toggle", default: false } };
  const reading = (code: string) => ({
    "mod.json": { settings },
    "main.ts": `${SDK} export default defineMod(({ settings }) => console.log(${code}));`,
  });
  const lines: string[] = [];
  const mods = await withMods(
    {
      good: reading('[settings.number("speed"), settings.toggle("loud")]'),
      misspelt: reading('settings.number("sped")'),
      mistyped: reading('settings.text("loud")'),
    },
    (folders) => ModHost.load(folders, { onLog: ({ text }) => lines.push(text) }),
  );
  mods.install(new World(), { settings: { good: { loud: true } } });
  assert.deepEqual(lines, ["[3,true]"]);
  assert.match(mods.states()[1].reason!, /"sped": mod.json does not declare it. Did you mean "speed"/);
  assert.match(mods.states()[2].reason!, /"loud" as a text: mod.json makes it a toggle/);
});

Deno.test("storage is private, has a quota, and keeps nothing from a call that throws", async () => {
  const source =
    `${SDK} export default defineMod(({ storage }) => storage.set("rounds", (storage.get("rounds") ?? 0) + 1));`;
  const clumsy = `${SDK} export default defineMod((mod) => mod.addSystem({ name: "s", run({ time }) {
    if (time.tick === 0) { mod.storage.delete("old"); mod.storage.set("kept", { keys: mod.storage.keys() }); }
    if (time.tick === 1) { mod.storage.set("lost", 1); mod.storage.set("big", "x".repeat(300_000)); }
  } }));`;
  const lines: string[] = [];
  const mods = await withMods(
    { counter: source, clumsy },
    (folders) => ModHost.load(folders, { onLog: ({ text }) => lines.push(text) }),
  );
  const world = new World();
  mods.install(world, { storage: { counter: { rounds: 4 }, clumsy: { old: 1, older: 2 } } });
  world.step();
  const first = mods.storage();
  world.step();
  assert.deepEqual(first, { clumsy: { kept: { keys: ["older"] }, older: 2 }, counter: { rounds: 5 } });
  assert.equal(mods.storage(), first);
  assert.match(lines.join(), /Cannot store "big": .* quota of 256 KiB/);
});

Deno.test("a mod's saved fuel is enough to spawn 2,000 hazards in one tick", async () => {
  const report = await simulate({
    swarm: `${SDK} const { Collider, Hazard, Lifetime, Sprite, Velocity } = sdk;
    export default defineMod((mod) => mod.addSystem({ name: "swarm", queries: { all: query(read(Hazard)) }, run({ all, commands, time }) {
      if (time.tick === 2) console.log(all.count());
      for (let i = 0; i < 2000 && time.tick === 1; i++) {
        commands.spawn(Transform({ x: i * 0.47, y: 9 }), Velocity({ y: 50 }), Collider.circle(4), Hazard(), Sprite({ image: "icon.svg" }), Lifetime({ seconds: 3 }));
      }
    } }));`,
  });
  assert.deepEqual([report.mods, texts(report)], [[{ id: "swarm", state: "running" }], ["2000"]]);
});

Deno.test("a logged error names its place in the mod's own source", async () => {
  const source =
    `${SDK}\nexport default defineMod(() => console.warn("caught", new TypeError("odd"), new Map([[1, NaN]])));`;
  assert.match(
    texts(await simulate({ logger: source }))[0],
    /^caught TypeError: odd \[\[1,"NaN"\]\]\n {2}at main\.ts:3:\d+$/,
  );
});

Deno.test("a mod behaves and burns fuel the same whether its heap is built or read from the cache", async () => {
  const source = `${SDK} const unseen = "${crypto.randomUUID()}"; console.log("top"); let n = 0;
    export default defineMod((mod) => mod.addSystem({ name: "s", run: () => console.log(++n, unseen.length) }));`;
  const play = async () => {
    const lines: string[] = [];
    const mods = await withMods(
      { twice: source },
      (folders) => ModHost.load(folders, { onLog: ({ text }) => lines.push(text) }),
    );
    mods.startMatch({ map: flatMap(), seed: 0, players: [] }).step();
    return { lines, usage: mods.usage().mods };
  };
  const made = await play();
  assert.deepEqual([made.lines, await play()], [["top", "1 36"], made]);
});

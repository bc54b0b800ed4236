/**
 * Tests that a mod which throws or exceeds a limit is stopped or refused, while the match and the other mods continue.
 */
import assert from "node:assert/strict";
import { simulate } from "../../support/mods.ts";

const SDK = `import * as sdk from "@rockpool/sdk";
const { Add, defineComponent, defineEvent, defineMod, field, query, read, Transform, write } = sdk;`;

/** Counts ticks, and watches every spawn and despawn, so that another mod's flood of entities triggers its observers. */
const BYSTANDER = `${SDK}
export default defineMod((mod) => {
  let [ticks, things] = [0, 0];
  mod.addObserver(Add(Transform), () => void things++);
  mod.addObserver(sdk.Remove(Transform), () => void things--);
  mod.addSystem({ name: "count", stage: "last", run: ({ time }) => void (++ticks, time.tick === 119 && console.log(ticks, things)) });
});`;

/** A mod whose system does this on every tick from the fifth. The body is on line 6. */
function faulty(body: string, topLevel = "") {
  return `${SDK} ${topLevel}
export default defineMod((mod) => {
  mod.addSystem({ name: "trouble", run({ commands, time, world }) {
    if (time.tick < 5) return void commands.spawn(Transform());
    ${body}
  } });
});`;
}

const FUEL = /ran out of fuel \(the limit is 2,000,000 a tick.*\) in system "trouble"/;
const FAULTS: [name: string, source: string, reason: RegExp][] = [
  ["an endless loop", faulty("for (;;);"), FUEL],
  ["an endless loop that catches", faulty("for (;;) try { for (;;); } catch {}"), FUEL],
  ["a loop of fills", faulty("const big = new Uint8Array(8e6); for (;;) big.fill(1);"), FUEL],
  ["a loop inside indexOf", faulty("Array.prototype.indexOf.call({ length: 2 ** 50 }, 1);"), FUEL],
  ["a backtracking pattern", faulty('/^(a+)+$/.test("a".repeat(60) + "b");'), FUEL],
  ["an endless promise chain", faulty("const next = () => void Promise.resolve().then(next); next();"), FUEL],
  ["a loop of host calls", faulty("for (;;) world.hash();"), FUEL],
  ["a loop of log lines", faulty('for (;;) console.debug("x");'), FUEL],
  ["hoarding memory", faulty("hoard.push(new ArrayBuffer(4e6));", "const hoard = [];"), /64 MiB of memory/],
  [
    "hoarding memory, and catching the error",
    faulty("try { hoard.push(new ArrayBuffer(4e6)); } catch {}", "const hoard = [];"),
    /64 MiB of memory/,
  ],
  [
    "hoarding the host's memory in components",
    faulty(
      "commands.spawnBatch(25, (i) => Hoard({ text: `${i} ${time.tick}`.padEnd(16000) }));",
      `const Hoard = defineComponent({ id: "01KCY0FA01T000000000000001", name: "Hoard", fields: { text: field.string() } });`,
    ),
    /its components needed more than 64 MiB of memory/,
  ],
  ["deep recursion", faulty("const dive = (n) => dive(n + 1) + 1; dive(0);"), /stack overflow\n {2}at main\.ts:6:/],
  ["deeply nested JSON", faulty('JSON.parse("[".repeat(200000));'), /stack/],
  [
    "a flood of entities",
    faulty("for (let i = 0; i < 300; i++) commands.spawn(Transform());"),
    /limit of 20,000 live entities/,
  ],
  ["a sudden flood of entities", faulty("for (;;) commands.spawn(Transform());"), /entities/],
  ["a flood of ids", faulty("for (;;) try { commands.allocate(); } catch {}"), /limit of 20,000 live entities/],
  [
    "a flood of archetypes",
    faulty(
      "for (let i = 0; i < 50; i++, n++) commands.spawn(tags.map((tag, bit) => (n >> bit) & 1 ? tag() : null));",
      `let n = 0; const tags = [..."0123456789AB"].map((c) => defineComponent({ id: "01KCY0FA01T00000000000001" + c, name: c }));`,
    ),
    /limit of 1,024 different sets of components/,
  ],
  [
    "observers that set each other off",
    faulty(
      "commands.addObserver(Add(Transform), ({ commands }) => void commands.spawn(Transform())); commands.spawn(Transform());",
    ),
    /past the limit of 100 in a row/,
  ],
  [
    "direct calls without end",
    faulty("const dive = ({ world }) => world.queue(dive); commands.queue(dive);"),
    /threw 3 times.*limit is 16 calls inside one another/,
  ],
  ["a throw", faulty('throw new Error("boom");'), /threw 3 times.*system "trouble": boom\n {2}at main\.ts:6:/],
  ["a mistake", faulty("const fish = [][0]; fish.swim();"), /TypeError: .*\n {2}at main\.ts:6:/],
  ["a rejected promise", faulty('Promise.reject(new Error("late"));'), /threw 3 times.*late/],
  [
    "a value that is not finite",
    faulty("commands.spawn(Transform({ x: 0 / 0 }));"),
    /Transform\.x.*NaN\n {2}at main\.ts:6:/,
  ],
];

for (const [name, source, reason] of FAULTS) {
  Deno.test(`${name} stops only the mod at fault, and its entities are despawned`, async () => {
    const report = await simulate({ bad: source, bystander: BYSTANDER }, {
      ticks: 120,
      players: [{ x: 100, y: 421 }],
      inputs: [{ tick: 60, player: 0, hold: ["right"], ticks: 60 }],
    });
    const [bad, bystander] = report.mods;
    assert.deepEqual(
      [bad.state, bystander],
      ["stopped", { id: "bystander", state: "running" }],
      JSON.stringify(report.mods),
    );
    assert.match(bad.reason!, /^Stopped mod "bad": /);
    assert.match(bad.reason!, reason);
    assert.deepEqual(report.logs.filter(({ mod }) => mod === "bystander").map(({ text }) => text), ["120 1"]);
    assert.deepEqual([Math.round(report.players[0].x), report.warnings], [350, []]);
  });
}

Deno.test("a call that throws commits neither its writes nor its commands, and the third throw stops the mod", async () => {
  const { logs, mods } = await simulate({
    bad: `${SDK}
const N = defineComponent({ id: "01KCY0FA01T000000000000002", name: "N", fields: { n: field.i32(), text: field.string() } });
export default defineMod((mod) => {
  mod.spawn(N());
  mod.addSystem({ name: "look", queries: { all: query(read(N)) }, run: ({ all }) => console.log([...all].map(([it]) => it.n + it.text).join()) });
  mod.addSystem({ name: "try", queries: { all: query(write(N)) }, run({ all, commands, time }) {
    all.each((it) => { it.n++; it.text += "!"; });
    if (time.tick % 2 === 1) return;
    commands.spawn(N());
    throw new RangeError("tick " + time.tick);
  } });
});`,
  });
  assert.deepEqual(logs.filter(({ level }) => level === "info").map(({ text }) => text), ["0", "0", "1!", "1!", "2!!"]);
  assert.deepEqual(
    logs.filter(({ level }) => level === "error").map(({ tick, mod, text }) => [tick, mod, text.replace(/:\d+$/, "")]),
    [0, 2, 4].map((tick) => [tick, "bad", `In system "try": RangeError: tick ${tick}\n  at main.ts:11`]),
  );
  assert.equal(mods[0].state, "stopped");
});

Deno.test("a number that is not finite is refused when it comes through chunks, and nothing is written", async () => {
  const { logs, players } = await simulate({
    bad:
      `${SDK} export default defineMod((mod) => mod.addSystem({ name: "warp", queries: { all: query(write(Transform)) },
      run: ({ all }) => all.chunks((_, it) => { it.x[0] = 5; it.y[0] = Infinity; }) }));`,
  }, { players: [{ x: 100, y: 421 }] });
  assert.match(logs[0].text, /In system "warp": Cannot set Transform\.y: it must be a finite number, got Infinity/);
  assert.deepEqual([players[0].x, players[0].y], [100, 421]);
});

Deno.test("stopping a mod stops the mods that require it, but not those for which it is optional", async () => {
  const idle = `${SDK} export default defineMod(() => {});`;
  const { mods } = await simulate({
    base: faulty("for (;;);"),
    needs: { "main.ts": idle, "mod.json": { dependencies: { base: "*" } } },
    "needs-more": { "main.ts": idle, "mod.json": { dependencies: { needs: "*" } } },
    likes: { "main.ts": idle, "mod.json": { optionalDependencies: { base: "*" } } },
  });
  assert.deepEqual(
    Object.fromEntries(mods.map(({ id, state }) => [id, state])),
    { base: "stopped", likes: "running", needs: "stopped", "needs-more": "stopped" },
  );
  assert.equal(
    mods.find(({ id }) => id === "needs")!.reason,
    'Stopped mod "needs": it depends on "base", which was stopped',
  );
});

Deno.test("a mod whose observer never returns is the one that is stopped, not the mod that set it off", async () => {
  const { mods } = await simulate({
    bad: `${SDK} export default defineMod((mod) => void mod.addObserver(Add(Transform), () => { for (;;); }));`,
    good: faulty("commands.spawn(Transform());"),
  });
  assert.deepEqual(mods.map(({ state }) => state), ["stopped", "running"]);
  assert.match(mods[0].reason!, /in an observer of Add\(Transform\)/);
});

Deno.test("faults while loading refuse the mod and its dependants", async () => {
  const { mods } = await simulate({
    "a-spins": `for (;;);`,
    "b-throws": `${SDK}\nexport default defineMod(() => {\n  throw new Error("no");\n});`,
    "c-needs": {
      "main.ts": `${SDK} export default defineMod(() => {});`,
      "mod.json": { dependencies: { "b-throws": "*" } },
    },
    "d-no-default": `export default 5;`,
    "e-no-icon":
      `${SDK}\nexport default defineMod((mod) => mod.addEnvironmentalWeapon({ name: "x", title: "X", icon: "Icon.svg", *summon() {} }));`,
    "f-fine": `${SDK} export default defineMod(() => {});`,
  });
  assert.deepEqual(mods[0], { id: "f-fine", state: "running" });
  const reasons = [
    /^Cannot load mod "a-spins": it ran out of fuel \(the limit is [\d,]+ for loading\)$/,
    /^Cannot load mod "b-throws": no\n {2}at main\.ts:4:/,
    /^Cannot load mod "c-needs": it depends on "b-throws", which was refused. Mend that one first$/,
    /^Cannot load mod "d-no-default": .*export default defineMod/,
    /^Cannot load mod "e-no-icon": .*Icon\.svg.*icon\.svg.*\n {2}at main\.ts:3:/,
  ];
  reasons.forEach((reason, index) =>
    assert.match(`${mods[index + 1].state === "refused" && mods[index + 1].reason}`, reason)
  );
});

Deno.test("logs past the limit are dropped with one warning, and the mod plays on", async () => {
  const { logs, mods } = await simulate({ loud: faulty('for (let i = 0; i < 400; i++) console.log("blub", i);') });
  assert.equal(mods[0].state, "running");
  assert.deepEqual(logs.filter(({ level }) => level === "warn").map(({ text }) => /limit is 1,000 lines/.test(text)), [
    true,
  ]);
  assert.equal(logs.length, 1 + 1_000 + 4 * 10);
});

Deno.test("a mod cannot remove the game's observers or resources", async () => {
  const { logs, kills, warnings } = await simulate({
    vandal: faulty(`if (time.tick > 5) return;
      const Observer = world.componentById("01KCY0ECS000000000000B5RVR");
      commands.queue(({ world }) => { for (const [, e] of world.query(read(Observer))) try { world.entity(e).despawn(); } catch (error) { console.log(error.code); } });
      commands.queue(({ world }) => { try { world.removeResource(sdk.Rules); } catch (error) { console.log(error.code); } });`),
  }, { ticks: 60, players: [{ x: -100, y: 400 }] });
  assert.deepEqual([[...new Set(logs.map(({ text }) => text))], kills.length, warnings], [["access"], 1, []]);
});

// Moves 10,000 entities by their velocity, in each of the ways that a script could.
import assert from "node:assert/strict";
import variant from "@jitl/quickjs-wasmfile-release-sync";
import { newQuickJSWASMModuleFromVariant } from "quickjs-emscripten-core";
import { LuaFactory } from "wasmoon";
import { defineEvent, read, World } from "../../mod.ts";
import { ModHost } from "../../runtime/bridge/mod.ts";
import { MAX_FUEL, Sandbox } from "../../runtime/sandbox/mod.ts";
import { withMods } from "../support/mods.ts";
import { createSampler, inOwnProcess, median, printTable, rounded } from "./measure.ts";

const COUNT = 10_000;
const POSITION = "01KCY0BENCH000000000000001";
const OBJECTS =
  `Array.from({ length: ${COUNT} }, (_, i) => ({ position: { x: 0.5, y: 0.5 }, velocity: { x: i + 0.5, y: 1.5 } }))`;
const LOOP = `const dt = 1 / 60;
  for (let i = 0; i < objects.length; i++) {
    const { position, velocity } = objects[i];
    position.x += velocity.x * dt;
    position.y += velocity.y * dt;
  }`;
const PLAIN = `const all = ${OBJECTS};
  globalThis.__guest = (op) => { const objects = all; if (op) return JSON.stringify(objects); ${LOOP} };`;

interface Positioned {
  position: { x: number; y: number };
}

/** A step, and the sum of every coordinate. */
type Approach = [step: () => void, total: () => number];

const totalOf = (things: Positioned[]) => things.reduce((sum, { position }) => sum + position.x + position.y, 0);

async function inSandbox(code: string) {
  const box = await Sandbox.create({ host: () => undefined });
  box.fuel = MAX_FUEL;
  box.evaluate(code, "bench.js");
  return (op: number, text?: string) => (box.fuel = MAX_FUEL, box.call(op, 0, 0, text) as string);
}

async function asMod(body: string, count = COUNT, options = ""): Promise<Approach> {
  const source = `import { defineComponent, defineMod, exists, field, query, read, write } from "@rockpool/sdk";
    const fields = { x: field.f64(0.5), y: field.f64(0.5) };
    const Position = defineComponent({ id: "${POSITION}", name: "Position", fields });
    const Velocity = defineComponent({ id: "01KCY0BENCH000000000000002", name: "Velocity", fields });
    export default defineMod((mod) => {
      mod.spawnBatch(${count}, (i) => [Position(), Velocity({ x: i + 0.5, y: 1.5 })]);
      mod.addSystem({ name: "move", ${options} queries: { all: query(write(Position), read(Velocity)) },
        run({ all, time }) { const dt = time.delta; ${body} } });
    });`;
  const mods = await withMods({ mover: source }, (folders) => ModHost.load(folders));
  const world = new World();
  mods.install(world);
  return [() => world.step(), () => {
    assert.deepEqual(mods.states(), [{ id: "mover", state: "running" }]);
    return totalOf(world.query(read(world.componentById(POSITION)!)).map(([position]) => ({ position }) as Positioned));
  }];
}

const EACH = "all.each((position, velocity) => { position.x += velocity.x * dt; position.y += velocity.y * dt; });";
const APPROACHES: Record<string, () => Promise<Approach>> = {
  async "Plain objects, in the sandbox"() {
    const call = await inSandbox(PLAIN);
    return [() => call(0), () => totalOf(JSON.parse(call(1)))];
  },
  async "Plain objects, unmetered"() {
    const context = (await newQuickJSWASMModuleFromVariant(variant as never)).newContext();
    context.unwrapResult(context.evalCode(PLAIN));
    const step = context.getProp(context.global, "__guest");
    return [
      () => context.unwrapResult(context.callFunction(step, context.undefined)).dispose(),
      () => totalOf(JSON.parse(context.getString(context.unwrapResult(context.evalCode("__guest(1)"))))),
    ];
  },
  "A mod, with `chunks`": () =>
    asMod(`all.chunks((count, { x, y }, { x: vx, y: vy }) => {
      for (let i = 0; i < count; i++) { x[i] += vx[i] * dt; y[i] += vy[i] * dt; }
    });`),
  "A mod, with `each`": () => asMod(EACH),
  async "JSON both ways"() {
    const call = await inSandbox(
      `globalThis.__guest = (op, a, b, text) => { const objects = JSON.parse(text); ${LOOP} return JSON.stringify(objects); };`,
    );
    let things: Positioned[] = eval(OBJECTS);
    return [() => things = JSON.parse(call(0, JSON.stringify(things))), () => totalOf(things)];
  },
  async "Lua over host objects"() {
    const lua = await new LuaFactory().createEngine();
    const things: Positioned[] = eval(OBJECTS);
    lua.global.set("objects", things);
    await lua.doString(`function step()
      local dt = 1 / 60
      for i = 1, ${COUNT} do
        local object = objects[i]
        local position, velocity = object.position, object.velocity
        position.x = position.x + velocity.x * dt
        position.y = position.y + velocity.y * dt
      end
    end`);
    return [lua.global.get("step"), () => totalOf(things)];
  },
};
const IDLE: Record<string, () => Promise<Approach>> = {
  "Nothing matches its query": () => asMod(EACH, 0),
  "The same, with `runIf: exists(…)`": () => asMod(EACH, 0, "runIf: exists(Velocity),"),
};
/** The game triggers an event, and each time a mod's observer is handed every position. */
async function observed(times: number): Promise<Approach> {
  const ping = { id: "01KCY0BENCH000000000000003", name: "Ping" };
  const source = `import { defineEvent, defineMod, query, read, Transform } from "@rockpool/sdk";
    const Ping = defineEvent(${JSON.stringify(ping)});
    export default defineMod((mod) => {
      mod.spawnBatch(${COUNT}, Transform());
      mod.addObserver(Ping, { queries: { all: query(read(Transform)) }, run({ all }) {
        all.chunks((count) => { if (count !== ${COUNT}) throw new Error("rows are missing"); });
      } });
    });`;
  const mods = await withMods({ watcher: source }, (folders) => ModHost.load(folders));
  const world = new World();
  mods.install(world);
  const Ping = defineEvent(ping);
  world.addSystem({
    name: "ping",
    run({ commands }) {
      for (let i = 0; i < times; i++) commands.trigger(Ping());
    },
  });
  return [() => world.step(), () => (assert.deepEqual(mods.states(), [{ id: "watcher", state: "running" }]), 0)];
}
const OBSERVED: Record<string, () => Promise<Approach>> = {
  "Once a tick": () => observed(1),
  "50 times a tick": () => observed(50),
};

const LUA = "Lua over host objects";

/** Sets up each approach, and records what three steps do. Their samples take turns, so that noise slows all alike. */
async function measure(approaches: Record<string, () => Promise<Approach>>) {
  const ready = [];
  for (const [name, setUp] of Object.entries(approaches)) {
    const [step, total] = await setUp();
    for (let i = 0; i < 3; i++) step();
    const work = total().toFixed(3);
    ready.push({ name, total, work, sample: createSampler(step, 10), times: [] as number[] });
  }
  for (let round = 0; round < (ready.length > 1 ? 41 : 5); round++) {
    for (const { sample, times } of ready) times.push(sample());
  }
  return ready.map(({ name, work, total, times }) => (total(), { name, work, ms: median(times) }));
}

const { [LUA]: lua, ...inQuickJs } = APPROACHES;
if (Deno.args[0] === "lua") {
  console.log(JSON.stringify(await measure({ [LUA]: lua })));
  Deno.exit();
}

const results = await measure(inQuickJs);
results.push(...await inOwnProcess<typeof results>("bridge_bench.ts", "lua"));
for (const { name, work } of results) assert.equal(work, results[0].work, `${name} did other work`);
printTable("The bridge, moving 10,000 entities", [
  ["", "ns an entity", "÷ plain objects in the sandbox"],
  ...results.map(({ name, ms }) => [name, rounded(ms * 1e6 / COUNT), rounded(ms / results[0].ms)]),
]);
printTable("An idle mod", [
  ["", "µs a tick"],
  ...(await measure(IDLE)).map(({ name, ms }) => [name, rounded(ms * 1000)]),
]);
printTable("An observer whose query has 10,000 rows", [
  ["It fires", "µs a tick"],
  ...(await measure(OBSERVED)).map(({ name, ms }) => [name, rounded(ms * 1000)]),
]);

/** Runs careless mods beside ordinary ones, to test that the mod that makes a flood is the one that pays for it. */
import assert from "node:assert/strict";
import { simulate } from "../../support/mods.ts";

function mod(body: string) {
  return `import { Add, added, Collider, defineComponent, defineEvent, defineMod, Despawn, End, field, Lifetime,
    Particles, query, read, reader, Shape, Transform, write } from "@rockpool/sdk";
  export default defineMod((mod) => { ${body} });`;
}

/** A system that runs on every tick from the third. */
function everyTick(body: string, declarations = "") {
  return `mod.addSystem({ name: "work", ${declarations} run({ commands, time, world, physics, all }) {
    if (time.tick < 2) return; ${body} } });`;
}

const ALL = "queries: { all: query(read(Transform)) },";
const SPARK = "[Transform({ x: 480, y: 100 }), Lifetime({ seconds: 0.05 })]";

/** Mods that do ordinary things with whatever is in the world. */
const BYSTANDERS = {
  "end-observer": `mod.addObserver(End, ({ event }) => { if (event.cause === "kill") console.log("kill"); });`,
  "add-observer": `mod.addObserver(Add(Transform), ({ world, entity }) => void world.get(entity, Transform));`,
  "despawn-observer": `mod.addObserver(Despawn(Transform), ({ world, entity }) => void world.creditOf(entity));`,
  "particle-observer": `mod.addObserver(Particles, ({ event }) => void (event.color = 0xff0000));`,
  "for-of": everyTick("let sum = 0; for (const [{ x }] of all) sum += x;", ALL),
  "each": everyTick("all.each((at) => { if (Math.hypot(at.x, at.y) > 1e6) at.y = 0; });", ALL.replace("read", "write")),
  "sorter": everyTick("all.sortedBy(({ y }) => y);", ALL),
  "reader": everyTick(
    "for (const entity of all) world.get(entity, Transform);",
    "readers: { all: reader(Add(Transform)) },",
  ),
  "tagger": `const Seen = defineComponent({ id: "01KCY0BYSTAND0000000000001", name: "Seen" });` +
    everyTick(
      "all.each((entity) => commands.entity(entity).tryInsert(Seen()));",
      "queries: { all: query(added(Transform)) },",
    ),
  "scanner": everyTick(
    "for (const entity of physics.overlapping(Shape.circle(900), { x: 480, y: 100 })) world.get(entity, Transform);",
  ),
};

/** Mods that make far too much of something. */
const CARELESS = {
  "a burst of sparks": everyTick(`if (time.tick === 2) commands.spawnBatch(12000, ${SPARK});`),
  "a stream of sparks": everyTick(`commands.spawnBatch(3000, ${SPARK});`),
  "a crowd that stays": everyTick(`if (time.tick === 2) commands.spawnBatch(19000, Transform({ x: 480, y: 100 }));`),
  "a crowd of colliders": everyTick(
    `if (time.tick === 2) commands.spawnBatch(12000, [Transform({ x: 480, y: 100 }), Collider.circle(2)]);`,
  ),
  "a stream of events": everyTick(`for (let i = 0; i < 1200; i++) commands.trigger(Particles({ count: 1 }));`),
};

const bystanders = Object.fromEntries(Object.entries(BYSTANDERS).map(([id, body]) => [id, mod(body)]));

for (const [name, body] of Object.entries(CARELESS)) {
  Deno.test(`no bystander is stopped by ${name}`, async () => {
    const { mods, logs } = await simulate({ ...bystanders, careless: mod(body) }, { ticks: 10 });
    assert.deepEqual(mods.filter(({ id, state }) => id !== "careless" && state !== "running"), []);
    assert.deepEqual(logs.filter(({ mod }) => mod !== "careless"), []);
  });
}

Deno.test("the mod that makes a lasting flood is stopped, and told whose work it paid for", async () => {
  const { mods } = await simulate({ careless: mod(CARELESS["a crowd that stays"]), "for-of": bystanders["for-of"] });
  assert.deepEqual(mods.map(({ state }) => state), ["stopped", "running"]);
  assert.match(
    mods[0].reason!,
    /ran out of fuel .* on the work that its entities and events made for mod "for-of", with 19,000/,
  );
});

Deno.test("a mod with an ordinary number of entities and events never pays for another mod's greed", async () => {
  const burn = (fuel: number) => `for (let i = 0; i < ${fuel / 10}; i++);`;
  const { mods } = await simulate({
    "greedy-loop": mod(everyTick(`for (let i = 0; i < 40; i++) all.each(() => { ${burn(1000)} });`, ALL)),
    "greedy-observer": mod(`mod.addObserver(Add(Transform), () => { ${burn(100_000)} });`),
    "ordinary": mod(everyTick(`commands.spawnBatch(120, ${SPARK}); ${burn(1_500_000)}`)),
  }, { ticks: 20 });
  assert.deepEqual(mods.map(({ state }) => state), ["stopped", "stopped", "running"]);
});

Deno.test("a mod that burns too much on its own cannot pass that to a crowd that it also loops over", async () => {
  const { mods } = await simulate({
    crowd: mod(`mod.spawnBatch(600, Transform());`),
    spinner: mod(everyTick("all.each(() => {}); for (let i = 0; i < 600_000; i++);", ALL)),
  }, { ticks: 20 });
  assert.deepEqual(mods.map(({ state }) => state), ["running", "stopped"]);
});

Deno.test("a mod can move 14,000 entities with each on every tick", async () => {
  const { mods } = await simulate({
    mover: mod(`
      const fields = { x: field.f64(1), y: field.f64(1) };
      const [At, Speed] = [2, 3].map((n) => defineComponent({ id: "01KCY0BYSTAND000000000000" + n, name: "C" + n, fields }));
      mod.spawnBatch(14000, [At(), Speed()]);
      mod.addSystem({ name: "move", queries: { all: query(write(At), read(Speed)) }, run({ all, time: { delta } }) {
        all.each((at, speed) => { at.x += speed.x * delta; at.y += speed.y * delta; });
      } });`),
  }, { ticks: 30 });
  assert.deepEqual(mods, [{ id: "mover", state: "running" }]);
});

Deno.test("a reader is not stopped by another mod's many or large events", async () => {
  const news =
    `export const News = defineEvent({ id: "01KCY0BYSTAND0000000000004", name: "News", fields: { data: field.list(field.f64()) } });`;
  for (const [count, length] of [[900, 1], [1, 60_000]]) {
    const { mods } = await simulate({
      careless: {
        "mod.json": { exports: "news.ts" },
        "news.ts": `import { defineEvent, field } from "@rockpool/sdk"; ${news}`,
        "main.ts": `import { News } from "./news.ts";` + mod(
          `const news = News({ data: Array(${length}).fill(1) });` +
            everyTick(`for (let i = 0; i < ${count}; i++) commands.send(news);`),
        ),
      },
      // Its work is modest for one small event, and more than its fuel for all of these.
      reader: {
        "mod.json": { optionalDependencies: { careless: "*" } },
        "main.ts": `import { News } from "mod:careless";` + mod(everyTick(
          "for (const { data } of all) { for (let i = 0; i < 300; i++); data.forEach(Math.abs); data.forEach(Math.abs); }",
          "readers: { all: reader(News) },",
        )),
      },
    }, { ticks: 20 });
    assert.deepEqual(mods[1], { id: "reader", state: "running" }, `${count} events`);
  }
});

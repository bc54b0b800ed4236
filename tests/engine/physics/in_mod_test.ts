/** Tests physics from inside sandboxed mods, including the examples in docs/physics.md. */
import assert from "node:assert/strict";
import { simulate } from "../../support/mods.ts";

const IMPORTS = `import {
  Body, ChildOf, Collider, Contacts, defineMod, GlobalTransform, Hazard, Layer, query, read, Shape, Transform, Vec2,
  Velocity, write,
} from "@rockpool/sdk";`;
const mod = (body: string) => `${IMPORTS}\nexport default defineMod((mod) => {${body}});`;
const texts = (report: { logs: readonly { text: string }[] }) => report.logs.map(({ text }) => text);

Deno.test("the manual's examples print what they say", async () => {
  const page = await Deno.readTextFile(new URL("../../../docs/physics.md", import.meta.url));
  const examples = [...page.matchAll(/```ts\r?\n([^`]*(?:`[^`]+)*?)```/g)].map((match) => match[1]);
  assert.equal(examples.length, 5);
  const report = await simulate(Object.fromEntries(examples.map((code, i) => [`example-${i}`, code])), { ticks: 60 });
  examples.forEach((code, i) => {
    const printed = report.logs.filter((entry) => entry.mod === `example-${i}`).map(({ text }) => text);
    assert.deepEqual(printed, [...code.matchAll(/\/\/ → (.*)/g)].map((match) => match[1]));
  });
  assert.deepEqual(report.warnings, []);
});

Deno.test("a mod makes every kind of collider, and runs every kind of query", async () => {
  const report = await simulate({
    shapes: mod(`
      const [a, b, c] = [{ x: -10, y: -5 }, { x: 10, y: -5 }, { x: 0, y: 9 }];
      const entities = [
        Collider.rectangle(20, 10), Collider.circle(5), Collider.roundedRectangle(20, 10, 2), Collider.capsule(2, 6),
        Collider.segment(a, b), Collider.triangle(a, b, c), Collider.convexHull([a, b, c]), Collider.polyline([a, b, c]),
        Collider.triangleMesh([a, b, c], [[0, 1, 2]]), Collider.heightfield([5, 5], 20), Collider.voxels([{ x: 0, y: -1 }], 5),
        Collider.convexDecomposition([a, b, c]), Collider.compound([{ shape: Shape.circle(2), y: -3 }]),
        Collider.halfPlane({ x: 0, y: -1 }, { x: 0, y: -5 }),
      ].map((collider, i) => mod.spawn(Transform({ x: 50 * i, y: 100, scaleX: 2, scaleY: 2 }), collider));
      mod.addSystem({ name: "ask", stage: "startup", queries: { all: query(read(Transform), read(Collider)) }, run({ physics, all }) {
        console.log(entities.map((entity, i) => {
          const from = { x: 50 * i, y: 0 }, only = [entity], dot = Shape.circle(1), down = { x: 0, y: 1 };
          const [at, own] = all.get(entity);
          return [
            physics.castRay(from, down, Infinity, { only }).distance,
            physics.castShape(dot, from, down, 200, { only }).distance + 1,
            physics.projectPoint(from, { only }).distance,
            physics.distance(entity, from),
            physics.overlapping(own, at, { with: [Collider] }).includes(entity) && physics.touching(entity).length > 0 ? 90 : 0,
          ].map(Math.round);
        }).flat().every((answer) => answer === 90));
        console.log(physics.containing({ x: 0, y: 95 }).length, physics.overlapsTerrain(Shape.circle(9), { x: 9, y: 440 }));
        for (const bad of [() => physics.castRay({ x: 0, y: NaN }, { x: 1, y: 0 }, 9), () => Collider.circle(0)]) {
          try { bad(); } catch (error) { console.log(error.message); }
        }
      } });`),
  });
  assert.deepEqual(texts(report), [
    "true",
    "2 true",
    "Cannot use physics.castRay: origin.y must be a finite number, but is null.",
    "Cannot make the circle shape: its radius must be a number above 0 and at most 100000, but is 0.",
  ]);
});

Deno.test("a mod reads a body's flags, and turns a live Transform with its helpers", async () => {
  const report = await simulate({
    turret: mod(`
      const turret = mod.spawn(Transform({ x: 100, y: 430 }), Body(), Collider.circle(8));
      const tip = mod.spawn(ChildOf({ parent: turret }), Transform({ x: 50 }));
      mod.addSystem({ name: "aim", stage: "postUpdate", after: "physics/move", before: "physics/propagate",
        queries: { bodies: query(write(Transform), read(Body)) },
        run: ({ bodies }) => bodies.each((at, body) => body.grounded && Transform.lookAt(at, { x: 400, y: 40 })) });
      mod.addSystem({ name: "tell", stage: "last", run({ world, time }) {
        const { x, y } = world.get(tip, GlobalTransform);
        if (time.tick === 9) console.log(Math.round(x), Math.round(y));
      } });`),
  });
  assert.deepEqual(texts(report), ["130 400"]);
});

Deno.test("a polygon on a child of a very fast hazard kills the fish that it passes", async () => {
  const report = await simulate({
    dart: mod(`
      const parent = mod.spawn(Transform({ y: 320 }), Velocity({ x: 90_000 }), Hazard());
      mod.spawn(ChildOf({ parent }), Transform({ y: 100 }), Collider.triangle({ x: 0, y: -2 }, { x: 4, y: 0 }, { x: 0, y: 2 }));`),
  }, { players: [{ x: 500, y: 421 }, { x: 600, y: 100 }] });
  assert.deepEqual(report.kills.map(({ tick, player }) => [tick, player]), [[0, 0]]);
});

Deno.test("a mod over its physics budget is warned, and another mod's contacts still work", async () => {
  const report = await simulate({
    heap: mod(`
      const hatching = Collider.polyline(Array.from({ length: 400 }, (_, i) => ({ x: i % 2 * 300, y: i % 2 * 300 })));
      for (let i = 0; i < 300; i++) mod.spawn(Transform({ x: i / 2, y: 200 }), hatching, Contacts());`),
    pearl: mod(`
      const pearl = mod.spawn(Transform({ x: 200, y: 440 }), Body(), Collider.circle(8), Contacts());
      mod.addSystem({ name: "tell", stage: "last", run({ world, time }) {
        if (time.tick === 0) console.log(world.get(pearl, Contacts).terrain);
      } });`),
  }, { ticks: 3 });
  assert.deepEqual(report.logs.map(({ mod, level }) => [mod, level]), [["heap", "warn"], ["pearl", "info"]]);
  assert.match(report.logs[0].text, /more than 2000000 fuel of physics/);
  assert.deepEqual(report.logs.filter(({ mod }) => mod === "pearl").map(({ text }) => text), ["true"]);
});

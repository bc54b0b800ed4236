/** Tests who pays for physics, and that the amounts do not depend on caches. */
import assert from "node:assert/strict";
import { type Author, coreOf, type Supervisor } from "../../../engine/ecs/internal.ts";
import { ChildOf } from "../../../engine/ecs/mod.ts";
import { Shape } from "../../../engine/geometry/mod.ts";
import { Vec2 } from "../../../engine/math/vec2.ts";
import { Body, Collider, Contacts, Transform, Velocity } from "../../../engine/physics/mod.ts";
import { ShapeCache } from "../../../engine/physics/shape_cache.ts";
import { toPlacement } from "../../../engine/math/placement.ts";
import { simulate } from "../../support/mods.ts";
import { SAMPLES } from "../geometry/sample_shapes.ts";
import { COSTLY_SHAPES, everyTick, physicsMod } from "./costly_mods.ts";
import { createPhysicsWorld } from "./physics_world.ts";

const HERE = { x: 200, y: 100 };
const STAR = Shape.convexDecomposition(
  Array.from({ length: 128 }, (_, i) => Vec2.fromAngle(i / 64 * Math.PI, i % 2 ? 10 : 20)),
);

/** A world in which native code can act as a mod. Each such author records the fuel and warnings that it gets. */
function createMeteredWorld() {
  const made = createPhysicsWorld();
  const core = coreOf(made.world);
  const addAuthor = (name: string, setUp: () => void) => {
    const record = { fuel: 0, warnings: new Set<string>() };
    const author: Author = core.addAuthor(name, {
      limits: { entities: 20_000, archetypes: 99, systems: 99 },
      charge: (fuel: number) => void (record.fuel += fuel),
      warnOnce: (_key: string, text: string) => void record.warnings.add(text),
      reportThrow: (error: unknown) => assert.fail(error as Error),
      noteHandled() {},
      capture: () => ({ bytes: 0, restore() {} }),
    } as unknown as Supervisor);
    core.scope = author.scope;
    setUp();
    core.scope = core.program.scope;
    record.fuel = 0;
    return record;
  };
  return { ...made, addAuthor };
}

Deno.test("placing any shape costs more than its data's length, and the same whether or not it is cached", () => {
  for (const shape of [...Object.values(SAMPLES), STAR]) {
    const cache = new ShapeCache();
    const [cold, warm] = [0, 1].map(() => {
      let fuel = 0;
      cache.place(shape, toPlacement(HERE), (more) => fuel += more);
      return fuel;
    });
    assert.equal(cold, warm);
    assert.ok(cold > 50 * shape.data.length, shape.kind);
  }
});

Deno.test("each kind of entity costs its own mod fuel in every tick, and costs another mod none", () => {
  for (const bundle of [Transform(), Velocity(), Body(), [Collider.circle(3), Contacts()]]) {
    const { world, step, addAuthor } = createMeteredWorld();
    const idle = addAuthor("idle", () => {});
    const owner = addAuthor("owner", () => world.spawnBatch(100, bundle));
    step();
    assert.ok(owner.fuel >= 800);
    assert.equal(idle.fuel, 0);
  }
});

Deno.test("every tick costs each mod the same after a restore", () => {
  const { world, physics, step, addAuthor } = createMeteredWorld();
  const owner = addAuthor("owner", () => {
    Object.values({ ...SAMPLES, STAR }).forEach((shape, i) => {
      const parent = world.spawn(Transform({ x: 150 + 9 * i, y: 99 }), Body(), Collider(shape), Contacts());
      world.spawn(ChildOf({ parent }), Velocity({ angular: i }), Collider.circle(9));
    });
  });
  const caller = addAuthor("caller", () => {
    let parent = world.spawn(Transform(HERE));
    parent = world.spawn(ChildOf({ parent }), Transform());
    world.addSystem({
      name: "ask",
      stage: "first",
      run({ physics, commands }) {
        physics.overlapping(Shape.circle(60), HERE);
        commands.spawn(ChildOf({ parent }), Transform());
      },
    });
  });
  const snapshot = world.snapshot();
  const play = (betweenTicks: () => void) =>
    Array.from({ length: 3 }, () => {
      betweenTicks();
      owner.fuel = caller.fuel = 0;
      step();
      return [owner.fuel, caller.fuel];
    });
  const first = play(() => {});
  world.restore(snapshot);
  assert.deepEqual(play(() => physics.overlapping(Shape.circle(60), HERE)), first);
});

Deno.test("many or costly colliders cost another mod's query or contacts only a fixed share", () => {
  for (const [count, shape] of [[3000, Shape.circle(4)], [3000, SAMPLES.triangle], [40, STAR]] as const) {
    const { world, step, addAuthor } = createMeteredWorld();
    const owner = addAuthor("owner", () => world.spawnBatch(count, [Transform(HERE), Collider(shape)]));
    const caller = addAuthor("caller", () => {
      world.spawn(Transform(HERE), Collider.circle(5), Contacts());
      world.addSystem({
        name: "ask",
        run({ physics }) {
          assert.ok(physics.overlapping(Shape.circle(9), HERE).length > 0);
          physics.castRay({ x: 0, y: 100 }, { x: 1, y: 0 }, 999);
          physics.projectPoint({ x: 0, y: 0 });
        },
      });
    });
    step();
    assert.ok(caller.fuel < 60_000, `${shape.kind}: ${caller.fuel}`);
    assert.ok(owner.fuel > 900_000);
    assert.match([...owner.warnings].join(), /more than 1000000 for other mods' queries/);
    assert.match([...caller.warnings].join(), /skipped some colliders of mod "owner"/);
  }
});

Deno.test("a flood of queries or contacts costs the owner of a few colliders nothing, and of more at most half its fuel", () => {
  const cost = (count: number, floods: boolean) => {
    const { world, step, addAuthor } = createMeteredWorld();
    const owner = addAuthor("owner", () => {
      world.spawnBatch(count, [Transform(HERE), Collider.circle(4)]);
      world.spawn(Transform(HERE), Collider(SAMPLES.triangle));
    });
    addAuthor("caller", () => {
      if (!floods) return;
      world.spawnBatch(20, [Transform(HERE), Collider.circle(5), Contacts()]);
      world.addSystem({
        name: "ask",
        run({ physics }) {
          for (let i = 0; i < 150; i++) physics.containing(HERE);
        },
      });
    });
    step();
    return owner.fuel;
  };
  assert.equal(cost(5, true), cost(5, false));
  assert.ok(cost(200, true) <= cost(200, false) + 1_000_000);
});

Deno.test("a mod's queries keep working while another fills their area with costly shapes", async () => {
  const report = await simulate({
    stars: physicsMod(`const star = Collider(${COSTLY_SHAPES.star});
      ${everyTick(1, `commands.spawnBatch(20, [Transform(HERE), Velocity({ angular: 1 }), star])`)}`),
    bystander: physicsMod(`const own = mod.spawn(Transform(HERE), Collider.circle(3), Contacts());
      ${everyTick(30, `if (!physics.containing(HERE).includes(own)) console.log("missed")`)}`),
  }, { ticks: 12 });
  const logs = report.logs.filter(({ mod }) => mod === "bystander");
  assert.deepEqual(logs.map(({ level }) => level), ["warn"]);
  assert.match(logs[0].text, /physics.containing skipped some colliders of mod "stars"/);
});

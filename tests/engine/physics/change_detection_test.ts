/** Tests that physics marks exactly the components whose values it changes. */
import assert from "node:assert/strict";
import { changed, ChildOf, type ComponentType, query } from "../../../engine/ecs/mod.ts";
import { Shape } from "../../../engine/geometry/mod.ts";
import { Body, Collider, Contacts, GlobalTransform, Transform, Travel, Velocity } from "../../../engine/physics/mod.ts";
import { createPhysicsWorld } from "./physics_world.ts";

Deno.test("changed matches what physics has changed in a tick, and nothing at rest", () => {
  const { world, step } = createPhysicsWorld();
  const tilted = world.spawn(Transform({ x: 50.1, y: 200.3, rotation: 0.7, scaleX: 1.3 }));
  const all = [
    tilted,
    world.spawn(Transform({ x: 9 }), Velocity()),
    world.spawn(ChildOf({ parent: tilted }), Transform({ x: 3 })),
    world.spawn(ChildOf({ parent: tilted }), Body(), Collider.circle(5.1), Contacts()),
    world.spawn(Transform({ x: 300, y: 200 }), Velocity({ x: 90, angular: 2 }), Body({ friction: 0.5, bounce: 0.2 })),
    world.spawn(Transform({ x: 150.7, y: 100 }), Body(), Collider(Shape.circle(4, { x: 0.3, y: 0.1 })), Contacts()),
  ];
  const mover = world.spawn(Velocity({ x: 5 }));
  all.push(mover, world.spawn(ChildOf({ parent: mover }), Transform()));
  const matched = new Map<string, unknown[]>();
  const types = Object.entries({ Transform, GlobalTransform, Velocity, Travel, Body, Contacts }) as unknown as [
    string,
    ComponentType,
  ][];
  for (const [name, type] of types) {
    world.addSystem({
      name,
      stage: "last",
      queries: { found: query(changed(type)) },
      run: ({ found }) => void matched.set(name, all.filter((entity) => found.contains(entity))),
    });
  }
  step();
  for (let tick = 0; tick < 60; tick++) {
    const before = types.map(([, type]) => all.map((entity) => JSON.stringify(world.get(entity, type))));
    step();
    types.forEach(([name, type], t) => {
      const isZeroedAndRewritten = (i: number) => name === "Travel" && before[t][i]?.match(/[1-9]/);
      const expected = all.filter((entity, i) =>
        JSON.stringify(world.get(entity, type)) !== before[t][i] || isZeroedAndRewritten(i)
      );
      assert.deepEqual(matched.get(name), expected, `${name} on tick ${tick}`);
    });
  }
  assert.deepEqual(Object.fromEntries(matched), {
    Transform: [mover],
    GlobalTransform: all.slice(-2),
    Velocity: [],
    Travel: [mover],
    Body: [],
    Contacts: [],
  });
});

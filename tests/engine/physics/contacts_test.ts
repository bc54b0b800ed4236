/** Tests contact detection: the `Contacts` component, its events, collision layers, sensors and swept collision. */
import assert from "node:assert/strict";
import { type Bundle, ChildOf, type Entity } from "../../../engine/ecs/mod.ts";
import {
  Body,
  Collider,
  CollisionLayers,
  ContactEnded,
  Contacts,
  ContactStarted,
  Layer,
  Sensor,
  Transform,
  Velocity,
} from "../../../engine/physics/mod.ts";
import { SAMPLES } from "../geometry/sample_shapes.ts";
import { createPhysicsWorld } from "./physics_world.ts";

function createLoggingWorld() {
  const made = createPhysicsWorld();
  const log: [number, string, Entity | null, Entity | null][] = [];
  for (const [type, name] of [[ContactStarted, "start"], [ContactEnded, "end"]] as const) {
    made.world.addObserver(type, {
      run: ({ entity, event, time }) => void log.push([time.tick, name, entity, event.other]),
    });
  }
  return { ...made, log };
}

Deno.test("contacts start and end once, in order, for entities with Contacts", () => {
  const { world, step, log } = createLoggingWorld();
  const mover = world.spawn(Transform({ y: 50 }), Velocity({ x: 600 }), Collider.circle(4), Contacts());
  const far = world.spawn(Transform({ x: 38, y: 53 }), Collider.circle(1));
  const near = world.spawn(Transform({ x: 36, y: 48 }), Collider.circle(1), Contacts());
  step(4);
  assert.deepEqual(world.get(mover, Contacts)!.entities, [far, near]);
  world.entity(far).despawn();
  step(3);
  assert.deepEqual(log, [
    [3, "start", mover, near],
    [3, "start", mover, far],
    [3, "start", near, mover],
    [4, "end", mover, far],
    [5, "end", mover, near],
    [5, "end", near, mover],
  ]);
});

Deno.test("terrain is a contact, whether landed on or passed through", () => {
  const { world, step, log } = createLoggingWorld();
  const crate = world.spawn(Transform({ x: 144, y: 123 }), Body(), Collider.rectangle(8, 8), Contacts());
  const ghost = world.spawn(Transform({ x: 400, y: 50 }), Velocity({ x: 9000 }), Collider.circle(2), Contacts());
  step(30);
  assert.deepEqual(log, [[0, "start", ghost, null], [1, "start", crate, null], [1, "end", ghost, null]]);
});

Deno.test("layers must accept each other, and a sensor detects others without being detected", () => {
  const { world, step } = createPhysicsWorld();
  const put = (...bundle: Bundle[]) => world.spawn(Collider.circle(5), Contacts(), bundle);
  const plain = put();
  const fish = put(CollisionLayers({ member: Layer.fish }));
  const fishOnly = put(CollisionLayers({ member: Layer.custom(22), filter: Layer.fish }));
  const sensor = put(Sensor());
  step();
  assert.deepEqual(
    [plain, fish, fishOnly, sensor].map((entity) => world.get(entity, Contacts)!.entities),
    [[fish], [plain, fishOnly], [fish], [plain, fish]],
  );
  assert.throws(() => Layer.custom(23), /from 0 to 22/);
});

Deno.test("a shape at any speed touches a collider on its path, and not one beside its path", () => {
  for (const speed of [3000, 1e6]) {
    for (const shape of Object.values(SAMPLES).filter(({ kind }) => kind !== "halfPlane")) {
      const { world, direct, step } = createPhysicsWorld();
      const [hit, missed] = [0, 70].map((y) => world.spawn(Transform({ x: 25, y }), Collider.rectangle(20, 64)));
      const shot = world.spawn(Velocity({ x: speed }), Collider(shape));
      step();
      assert.deepEqual([direct.touching(hit), direct.touching(missed)], [[shot], []], shape.kind);
    }
  }
});

Deno.test("a sweep accounts for both movers, parents and rotation, but not for teleports", () => {
  const { world, direct, step } = createPhysicsWorld();
  const touched = (entity: Entity) => direct.touching(entity).length;
  const chaser = world.spawn(Transform({ y: -100 }), Velocity({ x: 6000 }), Collider.circle(2));
  world.spawn(Transform({ x: 20, y: -100 }), Velocity({ x: 6000 }), Collider.circle(2));
  const rider = world.spawn(ChildOf({ parent: world.spawn(Velocity({ x: 6000 })) }), Collider.circle(2));
  world.spawn(Transform({ x: 50 }), Collider.circle(2));
  const blade = world.spawn(Transform({ y: 500 }), Velocity({ angular: 60 }), Collider.rectangle(200, 4));
  world.spawn(Transform({ x: 80 * Math.cos(0.5), y: 500 + 80 * Math.sin(0.5) }), Collider.circle(8));
  step();
  assert.deepEqual([chaser, rider, blade].map(touched), [0, 1, 1]);
  const jumper = world.spawn(Transform({ x: 40, y: 0 }), Velocity(), Collider.circle(2));
  world.entity(jumper).insert(Transform({ x: 60 }));
  step();
  assert.equal(touched(jumper), 0);
});

Deno.test("a clone gets its own contact events", () => {
  const { world, step, log } = createLoggingWorld();
  const rock = world.spawn(Collider.circle(5));
  const original = world.spawn(Collider.circle(5), Sensor());
  step();
  const clone = world.entity(original).clone();
  step();
  assert.deepEqual(log, [[0, "start", original, rock], [1, "start", clone, rock]]);
});

Deno.test("a still rectangle touches the floor only where its own edge does", () => {
  const { world, step } = createPhysicsWorld();
  const pads = [
    [Transform({ x: 100, y: 252 }), Collider.rectangle(32, 8)],
    [Transform({ x: 100, y: 251.9 }), Collider.rectangle(32, 8)],
    [Transform({ x: 100, y: 250 }), Collider.rectangle(32, 8, { x: 0, y: -10 })],
    [Transform({ x: 100, y: 245, rotation: 0.1 }), Collider.rectangle(32, 8)],
  ].map((bundle) => world.spawn(bundle, Contacts()));
  step();
  assert.deepEqual(pads.map((pad) => world.get(pad, Contacts)!.terrain), [true, false, false, false]);
});

/** Tests that `GlobalTransform` follows the entity hierarchy, and that `Reparent` keeps an entity in place. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ChildOf, definePrefab, Disabled, type Entity } from "../../../engine/ecs/mod.ts";
import { compose, IDENTITY_PLACEMENT } from "../../../engine/math/placement.ts";
import { GlobalTransform, Reparent, Transform, Velocity } from "../../../engine/physics/mod.ts";
import { assertNear } from "../math/assert_near.ts";
import { createPhysicsWorld } from "./physics_world.ts";

Deno.test("a new entity has its GlobalTransform at once, and then follows its parent", () => {
  const { world, step } = createPhysicsWorld();
  const parent = world.spawn(Transform({ x: 100, rotation: Math.PI / 2, scaleX: 2, scaleY: 2 }), Velocity({ x: 60 }));
  const child = world.spawn(ChildOf({ parent }), Transform({ x: 10, rotation: 1 }));
  assertNear(world.get(child, GlobalTransform), { x: 100, y: 20, rotation: 1 + Math.PI / 2, scaleX: 2 });
  step();
  assertNear(world.get(child, GlobalTransform), { x: 101, y: 20 });
});

Deno.test("a mirrored parent mirrors its children, through links that are disabled or have no Transform", () => {
  const { world, step } = createPhysicsWorld();
  const root = world.spawn(Transform({ x: 100, scaleX: -1 }), Disabled());
  const child = world.spawn(
    ChildOf({ parent: world.spawn(ChildOf({ parent: root })) }),
    Transform({ x: 10, rotation: 0.5 }),
  );
  step();
  assertNear(world.get(child, GlobalTransform), { x: 90, y: 0, rotation: -0.5, scaleX: -1, scaleY: 1 });
});

Deno.test("a hierarchy 10,000 deep is propagated", () => {
  const { world, step } = createPhysicsWorld();
  let last: Entity = world.spawn(Velocity({ y: 60 }));
  for (let depth = 0; depth < 10_000; depth++) last = world.spawn(ChildOf({ parent: last }), Transform({ x: 1 }));
  step();
  assertNear(world.get(last, GlobalTransform), { x: 10_000, y: 1 });
});

Deno.test("Reparent keeps an entity where it is", () => {
  const { world, step } = createPhysicsWorld();
  const place = { x: 30, y: 40, rotation: 0.25, scaleX: 1, scaleY: 3 };
  const root = world.spawn(Transform({ x: 5, rotation: 2, scaleX: -2, scaleY: 2 }));
  const parent = world.spawn(ChildOf({ parent: root }), Transform({ y: 9, rotation: 1 }));
  const child = world.spawn(Transform(place));
  for (const next of [parent, root, null]) {
    world.trigger(Reparent({ parent: next }), child);
    step();
    assert.equal(world.get(child, ChildOf)?.parent ?? null, next);
    assertNear(world.get(child, GlobalTransform), place);
  }
  world.trigger(Reparent({ parent }), root);
  assert.deepEqual([world.has(root, ChildOf), world.get(root, Transform)!.x], [false, 5]);
});

Deno.test("cached transforms are never stale after a change to the hierarchy", () => {
  const index = fc.nat(5);
  const change = fc.tuple(fc.constantFrom("move", "strip", "link", "unlink", "save", "restore", "step"), index, index);
  fc.assert(
    fc.property(fc.array(change, { minLength: 30, maxLength: 30 }), (changes) => {
      const { world, step } = createPhysicsWorld();
      const all = Array.from({ length: 6 }, (_, i) => world.spawn(Transform({ x: 10 * i, rotation: i })));
      all.slice(1).forEach((child, i) => world.entity(child).insert(ChildOf({ parent: all[i >> 1] })));
      let saved = world.snapshot();
      for (const [action, a, b] of changes) {
        const entity = world.entity(all[a]);
        if (action === "move") entity.insert(Transform({ x: b, y: 7, rotation: b / 2 }));
        if (action === "strip") entity.tryRemove(Transform);
        if (action === "link" && b < a) entity.insert(ChildOf({ parent: all[b] }));
        if (action === "unlink") entity.tryRemove(ChildOf);
        if (action === "save") saved = world.snapshot();
        if (action === "restore") world.restore(saved);
        if (action !== "step") continue;
        step();
        for (const each of all.filter((each) => world.has(each, Transform))) {
          const line = [each, ...world.ancestors(each)].map((link) => world.get(link, Transform) ?? IDENTITY_PLACEMENT);
          assertNear(world.get(each, GlobalTransform), line.reduceRight(compose));
        }
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});

Deno.test("GlobalTransform is right at once for an entity and its descendants, however it is spawned or linked", () => {
  const actions = ["spawn", "prefab", "clone", "link", "unlink", "reparent", "orphan"] as const;
  const others = ["move", "strip", "disable", "step", "save", "restore"] as const;
  const change = fc.tuple(fc.constantFrom(...actions, "spawn", "spawn", ...others), fc.nat(3), fc.nat(30));
  const Arm = definePrefab({
    components: Transform({ x: 3, rotation: 1 }),
    children: { joint: { children: { hand: { components: Transform({ y: 4 }) } } } },
  });
  fc.assert(
    fc.property(fc.array(change, { minLength: 20, maxLength: 20 }), (changes) => {
      const { world, step } = createPhysicsWorld(undefined, () => {});
      const all = [world.spawn(Transform({ x: 7, scaleX: -2 }), Velocity({ angular: 9 }))];
      let saved = { snapshot: world.snapshot(), count: 1 };
      for (const [action, a, b] of changes) {
        // Choosing among the newest entities builds deep chains.
        const entity = all[Math.max(0, all.length - 1 - a)];
        const parent = all[b % all.length];
        const at = Transform({ x: b, y: a, rotation: b / 4 });
        let placed = [entity];
        if (action === "spawn") all.push(...placed = [world.spawn(ChildOf({ parent: entity }), b % 4 > 0 && at)]);
        else if (action === "prefab") all.push(...placed = [world.spawnPrefab(Arm, ChildOf({ parent })).root]);
        else if (action === "clone") all.push(...placed = [world.entity(entity).clone({ linked: true })]);
        else if (action === "link") world.entity(entity).insert(ChildOf({ parent }));
        else if (action === "unlink" && world.has(entity, ChildOf)) world.entity(entity).remove(ChildOf);
        else if (action === "reparent" && ![parent, ...world.ancestors(parent)].includes(entity)) {
          world.trigger(Reparent({ parent }), entity);
        } else if (action === "orphan") {
          placed = [...world.related(parent)];
          world.entity(parent).replaceRelated(ChildOf, []);
        } else placed = [];
        if (action === "move") world.entity(parent).insert(at);
        if (action === "strip") world.entity(parent).tryRemove(Transform);
        if (action === "disable") world.entity(parent).insert(Disabled());
        if (action === "step") step();
        if (action === "save") saved = { snapshot: world.snapshot(), count: all.length };
        if (action === "restore") {
          world.restore(saved.snapshot);
          all.length = saved.count;
        }
        for (const each of placed.flatMap((root) => [root, ...world.descendants(root)])) {
          if (!world.has(each, Transform)) continue;
          const line = [each, ...world.ancestors(each)].map((link) => world.get(link, Transform) ?? IDENTITY_PLACEMENT);
          assertNear(world.get(each, GlobalTransform), line.reduceRight(compose));
        }
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});

/** Times a tick of physics alone. Run it with `deno bench -A`. */
import type { Bundle } from "../../engine/ecs/mod.ts";
import { Body, Collider, Contacts, ManualMotion, Transform, Velocity } from "../../engine/physics/mod.ts";
import { createPhysicsWorld } from "../engine/physics/physics_world.ts";

/** Times one tick with four fish, and `count` entities spread over an area. */
function bench(name: string, count: number, width: number, height: number, ...bundle: Bundle[]) {
  const { world, direct, step } = createPhysicsWorld();
  const fish = [60, 150, 240, 330].map((x) =>
    world.spawn(Transform({ x, y: 229 }), Velocity(), ManualMotion(), Collider.rectangle(20, 64))
  );
  const { random } = world;
  for (let i = 0; i < count; i++) {
    const at = Transform({ x: random.range(0, width), y: random.range(0, height) });
    world.spawn(at, Velocity({ x: random.range(-1, 1), y: random.range(-1, 1) }), Collider.circle(4), bundle);
  }
  world.addSystem({ name: "hazards", stage: "postUpdate", run: () => fish.forEach((each) => direct.touching(each)) });
  Deno.bench(name, () => step());
}

bench("6 bodies", 6, 440, 200, Body({ friction: 0.04 }));
bench("2,000 moving circles", 2000, 960, 480);
bench("2,000 bouncing bodies", 2000, 440, 200, Body({ bounce: 1 }));
bench("500 moving circles with Contacts", 500, 960, 480, Contacts());

/** Creates a small world with physics and terrain but no game rules, for tests and benchmarks. */
import assert from "node:assert/strict";
import { coreOf } from "../../../engine/ecs/internal.ts";
import { World } from "../../../engine/ecs/mod.ts";
import { loadGeometry } from "../../../engine/geometry/mod.ts";
import { Terrain } from "../../../engine/map/mod.ts";
import { createPhysics, installPhysics } from "../../../engine/physics/mod.ts";

await loadGeometry();

/** A floor at y = 256, a wall from x = 448 to 480, and a platform from x = 96 to 192 at y = 128. */
const ROWS = [
  ...Array(4).fill("..............#....."),
  "...===........#.....",
  ...Array(3).fill("..............#....."),
  "####################",
];

/** In the result, `physics` is the validated API that a mod gets, and `direct` is the one that the engine uses. */
export function createPhysicsWorld(rows = ROWS, onWarning = (message: string): void => assert.fail(message)) {
  let physics!: ReturnType<typeof createPhysics>;
  const world = new World<{ physics: typeof physics }>({ onWarning });
  coreOf(world).extend((request) => ({ physics: physics = createPhysics(request) }));
  const direct = installPhysics(world, new Terrain({ tileWidth: 32, tileHeight: 32, rows }));
  const step = (ticks = 1) => {
    for (let tick = 0; tick < ticks; tick++) world.step();
  };
  return { world, physics, direct, step };
}

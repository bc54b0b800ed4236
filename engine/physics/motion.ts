/**
 * The systems that move entities: one zeroes `Travel` at the start of a tick, and one applies `Velocity` and `Body`.
 */
import { optional, query, read, without, type World, write } from "../ecs/mod.ts";
import { BODIES, type BodyMover } from "./body_mover.ts";
import { Body, ManualMotion, Transform, Travel, Velocity } from "./components.ts";
import type { PhysicsBudget } from "./budget.ts";
import { clampFinite } from "./limits.ts";

/** Adds the `physics/begin` and `physics/move` systems. */
export function addMotion(world: World, mover: BodyMover, budget: PhysicsBudget): void {
  world.addSystem({
    name: "physics/begin",
    stage: "first",
    queries: { paths: query(write(Travel)) },
    run({ paths }): void {
      budget.startTick();
      paths.chunks((count, { x, y, rotation }) => {
        for (let i = 0; i < count; i++) x[i] = y[i] = rotation[i] = 0;
      });
    },
  });

  world.addSystem({
    name: "physics/move",
    stage: "postUpdate",
    queries: {
      bodies: BODIES,
      nonBodies: query(write(Transform), read(Velocity), optional(write(Travel)), without(Body, ManualMotion)),
    },
    run({ bodies, nonBodies, time: { delta } }): void {
      bodies.chunks((...chunk) => mover.move(chunk, delta));
      nonBodies.chunks((count, { x, y, rotation }, velocity, travel) => {
        for (let i = 0; i < count; i++) {
          const dx = clampFinite(velocity.x[i]) * delta;
          const dy = clampFinite(velocity.y[i]) * delta;
          const turn = clampFinite(velocity.angular[i]) * delta;
          x[i] += dx;
          y[i] += dy;
          rotation[i] += turn;
          if (!travel) continue;
          travel.x[i] = dx;
          travel.y[i] = dy;
          travel.rotation[i] = turn;
        }
      });
    },
  });
}

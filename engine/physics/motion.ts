/**
 * The systems that move entities: one zeroes `Travel` at the start of a tick, and one applies `Velocity` and `Body`.
 */
import { optional, query, read, without, type World, write } from "../ecs/mod.ts";
import { BODIES, type BodyMover } from "./body_mover.ts";
import { Body, ManualMotion, Transform, Travel, Velocity } from "./components.ts";
import type { PhysicsBudget } from "./budget.ts";
import { DirectQuery } from "./direct_query.ts";
import { clampFinite } from "./limits.ts";
import { storeMotion } from "./motion_path.ts";

const PATHS = query(write(Travel));
const NON_BODIES = query(write(Transform), read(Velocity), optional(write(Travel)), without(Body, ManualMotion));
const PATH_FUEL = 2;
const MOVE_FUEL = 5;

/** Adds the `physics/begin` and `physics/move` systems. They declare their queries so that the inspector lists them. */
export function addMotion(world: World, mover: BodyMover, budget: PhysicsBudget): void {
  const paths = new DirectQuery(world, PATHS);
  world.addSystem({
    name: "physics/begin",
    stage: "first",
    queries: { paths: PATHS },
    run(): void {
      budget.startTick();
      paths.forEachChunk(({ 0: count, 1: travel, 2: entities }, markChanged) => {
        budget.unpaid.addRows(entities, count, PATH_FUEL);
        for (let i = 0; i < count; i++) if (storeMotion(travel, i, 0, 0, 0)) markChanged(0, i);
      });
      budget.chargeOwners();
    },
  });

  const bodies = new DirectQuery(world, BODIES);
  const nonBodies = new DirectQuery(world, NON_BODIES);
  world.addSystem({
    name: "physics/move",
    stage: "postUpdate",
    queries: { bodies: BODIES, nonBodies: NON_BODIES },
    run({ time: { delta } }): void {
      bodies.forEachChunk((chunk, markChanged) => mover.move(chunk, markChanged, delta));
      nonBodies.forEachChunk(({ 0: count, 1: at, 2: velocity, 3: travel, 4: entities }, markChanged) => {
        budget.unpaid.addRows(entities, count, MOVE_FUEL);
        const { x, y, rotation } = at;
        for (let i = 0; i < count; i++) {
          const dx = clampFinite(velocity.x[i]) * delta;
          const dy = clampFinite(velocity.y[i]) * delta;
          const turn = clampFinite(velocity.angular[i]) * delta;
          if (storeMotion(at, i, x[i] + dx, y[i] + dy, rotation[i] + turn)) markChanged(0, i);
          if (travel && storeMotion(travel, i, dx, dy, turn)) markChanged(2, i);
        }
      });
      budget.chargeOwners();
    },
  });
}

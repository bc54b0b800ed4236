/**
 * Sets up physics in a world: creates its index and fuel budget, and adds its systems, observers and query handlers.
 */
import { coreOf } from "../ecs/internal.ts";
import type { World } from "../ecs/mod.ts";
import type { Terrain } from "../map/terrain.ts";
import { BodyMover } from "./body_mover.ts";
import { ColliderIndex } from "./collider_index.ts";
import { ColumnReader } from "./column_reader.ts";
import { ContactEnded, ContactStarted, Reparent, Sensor } from "./components.ts";
import { addContacts } from "./contacts.ts";
import { Hierarchy } from "./hierarchy.ts";
import { PhysicsBudget } from "./budget.ts";
import { addMotion } from "./motion.ts";
import { addTransformObservers } from "./transform_observers.ts";
import { addPropagation } from "./propagation.ts";
import { registerQueryHandlers } from "./query_handlers.ts";
import { SpatialQueries } from "./spatial_queries.ts";
import { TerrainQueries } from "./terrain_queries.ts";

/**
 * Adds motion, transforms, contacts and the handlers behind `createPhysics` to a world. The returned object answers the
 * same queries for the engine's own systems. It does not validate its arguments, and it charges the work to the author
 * of each collider that it tests.
 */
export function installPhysics<X>(host: World<X>, terrain: Terrain): SpatialQueries {
  const world = host as unknown as World;
  const core = coreOf(world);
  const budget = new PhysicsBudget(core);
  const columns = new ColumnReader(core);
  const hierarchy = new Hierarchy(core, columns, budget.unpaid);
  const size = { width: terrain.columns * terrain.tileWidth, height: terrain.rows * terrain.tileHeight };
  const colliders = new ColliderIndex(core, columns, hierarchy, budget.unpaid, size);
  const space = { world, columns, hierarchy, colliders, terrain: new TerrainQueries(terrain) };
  world.register(Sensor, Reparent, ContactStarted, ContactEnded);
  addMotion(world, new BodyMover(space, budget, terrain), budget);
  addPropagation(space, budget, "physics/propagate", "postUpdate", ["physics/move"]);
  addContacts(space, budget);
  addPropagation(space, budget, "physics/propagate-last", "last", []);
  addTransformObservers(world, columns);
  registerQueryHandlers(space, budget);
  return new SpatialQueries(space, budget);
}

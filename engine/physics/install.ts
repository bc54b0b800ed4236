import type { World } from "../ecs/mod.ts";
import type { Terrain } from "../map/terrain.ts";
import { BodyMover } from "./body_mover.ts";
import { Colliders } from "./colliders.ts";
import { ContactEnded, ContactStarted, Reparent, Sensor } from "./components.ts";
import { addContacts } from "./contacts.ts";
import { Hierarchy } from "./hierarchy.ts";
import { Ledger } from "./ledger.ts";
import { addMotion } from "./motion.ts";
import { addPlacementObservers } from "./placing.ts";
import { addPropagation } from "./propagation.ts";
import { provideQueries } from "./requests.ts";
import { SpatialQueries } from "./spatial_queries.ts";
import { TerrainQueries } from "./terrain_queries.ts";

/**
 * Adds motion, transforms, contacts and the services behind `createPhysics` to a world. The result answers the same
 * queries directly, for the engine's own systems: it trusts its arguments, and bills each collider's author.
 */
export function installPhysics<X>(host: World<X>, terrain: Terrain): SpatialQueries {
  const world = host as unknown as World;
  const hierarchy = new Hierarchy(world);
  const colliders = new Colliders(
    world,
    hierarchy,
    terrain.columns * terrain.tileWidth,
    terrain.rows * terrain.tileHeight,
  );
  const space = { world, colliders, terrain: new TerrainQueries(terrain) };
  const ledger = new Ledger(world);
  world.register(Sensor, Reparent, ContactStarted, ContactEnded);
  addMotion(world, new BodyMover(space, hierarchy, ledger, terrain), ledger);
  addPropagation(world, hierarchy, "physics/propagate", "postUpdate", ["physics/move"]);
  addContacts(space, ledger);
  addPropagation(world, hierarchy, "physics/propagate-last", "last", []);
  addPlacementObservers(world);
  provideQueries(space);
  return new SpatialQueries(space, ledger);
}

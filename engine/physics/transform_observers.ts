/**
 * Observers that set `GlobalTransform` as soon as an entity is spawned or given a parent, and that handle `Reparent`.
 */
import { coreOf } from "../ecs/internal.ts";
import { Add, ChildOf, type Entity, Insert, optional, query, read, type World, write } from "../ecs/mod.ts";
import { compose, IDENTITY_PLACEMENT, type Placement, relativeTo } from "../math/placement.ts";
import { GlobalTransform, Reparent, Transform, Travel } from "./components.ts";
import { clampPlacement } from "./limits.ts";
import { placementAt, storePlacement } from "./motion_path.ts";
import { DirectQuery } from "./direct_query.ts";

const ANCESTOR_FUEL = 120;
const TRANSFORMS = query(write(GlobalTransform), read(Transform), optional(read(ChildOf)));

/** Adds the `physics/place`, `physics/place-child` and `physics/reparent` observers. */
export function addTransformObservers(world: World): void {
  // This runs for every spawn, where a declared query's row objects would cost more than the spawn itself.
  const transforms = new DirectQuery(world, TRANSFORMS);
  const updateGlobal = ({ entity }: { readonly entity: Entity }): void => {
    const found = transforms.locate(entity);
    if (!found) return;
    const { chunk: [, global, transform, childOf], row } = found;
    const local = placementAt(transform, row);
    const parent = childOf && transforms.locate(childOf.parent[row] as Entity);
    storePlacement(
      global,
      row,
      parent ? clampPlacement(compose(placementAt(parent.chunk[1], parent.row), local)) : local,
    );
  };
  world.addObserver(Add(GlobalTransform), { name: "physics/place", run: updateGlobal });
  world.addObserver(Insert(ChildOf), { name: "physics/place-child", run: updateGlobal });

  world.addObserver(Reparent, {
    name: "physics/reparent",
    run({ entity, event: { parent }, commands }): void {
      if (entity === null || !world.isAlive(entity)) return;
      if (parent !== null && !world.isAlive(parent)) return;
      const chain = selfAndAncestors(entity);
      const newChain = parent === null ? [] : selfAndAncestors(parent);
      for (const each of [...chain, ...newChain]) coreOf(world).chargeFor(each, ANCESTOR_FUEL);
      if (newChain.includes(entity)) return;
      const child = commands.entity(entity);
      child.tryInsert(Transform(clampPlacement(relativeTo(globalPlacementOf(chain), globalPlacementOf(newChain)))));
      // Its `Travel` so far was measured in the old parent's space, so reset it.
      if (world.has(entity, Travel)) child.tryInsert(Travel());
      if (parent === null) child.tryRemove(ChildOf);
      else child.tryInsert(ChildOf({ parent }));
    },
  });

  function selfAndAncestors(entity: Entity): Entity[] {
    return [entity, ...world.ancestors(entity)];
  }

  function globalPlacementOf(chain: readonly Entity[]): Placement {
    return chain.reduceRight(
      (above, each) => clampPlacement(compose(above, world.get(each, Transform) ?? IDENTITY_PLACEMENT)),
      IDENTITY_PLACEMENT,
    );
  }
}

import { coreOf } from "../ecs/internal.ts";
import { Add, ChildOf, type Entity, Insert, optional, query, read, type World, write } from "../ecs/mod.ts";
import { compose, ORIGIN, type Placement, relativeTo } from "../math/placement.ts";
import { GlobalTransform, Reparent, Transform, Travel } from "./components.ts";
import { tamePlacement } from "./limits.ts";
import { placementAt, storePlacement } from "./path.ts";
import { Watch } from "./watch.ts";

const ANCESTOR_FUEL = 120;
const PLACED = query(write(GlobalTransform), read(Transform), optional(read(ChildOf)));

/** Gives a new or newly linked entity its `GlobalTransform` at once, and answers `Reparent`. */
export function addPlacementObservers(world: World): void {
  // This runs for every spawn, where a declared query's row objects would cost more than the spawn itself.
  const placed = new Watch(world, PLACED);
  const place = ({ entity }: { readonly entity: Entity }): void => {
    const found = placed.locate(entity);
    if (!found) return;
    const { chunk: [, global, transform, link], row } = found;
    const local = placementAt(transform, row);
    const parent = link && placed.locate(link.parent[row] as Entity);
    storePlacement(
      global,
      row,
      parent ? tamePlacement(compose(placementAt(parent.chunk[1], parent.row), local)) : local,
    );
  };
  world.addObserver(Add(GlobalTransform), { name: "physics/place", run: place });
  world.addObserver(Insert(ChildOf), { name: "physics/place-child", run: place });

  world.addObserver(Reparent, {
    name: "physics/reparent",
    run({ entity, event: { parent }, commands }): void {
      if (entity === null || !world.isAlive(entity)) return;
      if (parent !== null && !world.isAlive(parent)) return;
      const line = lineOf(entity);
      const newLine = parent === null ? [] : lineOf(parent);
      for (const each of [...line, ...newLine]) coreOf(world).chargeFor(each, ANCESTOR_FUEL);
      if (newLine.includes(entity)) return;
      const child = commands.entity(entity);
      child.tryInsert(Transform(tamePlacement(relativeTo(placeOf(line), placeOf(newLine)))));
      // Its path so far was measured in the old parent's space.
      if (world.has(entity, Travel)) child.tryInsert(Travel());
      if (parent === null) child.tryRemove(ChildOf);
      else child.tryInsert(ChildOf({ parent }));
    },
  });

  function lineOf(entity: Entity): Entity[] {
    return [entity, ...world.ancestors(entity)];
  }

  function placeOf(line: readonly Entity[]): Placement {
    return line.reduceRight(
      (above, each) => tamePlacement(compose(above, world.get(each, Transform) ?? ORIGIN)),
      ORIGIN,
    );
  }
}

/** Transform propagation: the system that computes every `GlobalTransform` from the `Transform` hierarchy. */
import { ChildOf, query, read, withAll, without, write } from "../ecs/mod.ts";
import type { PhysicsBudget } from "./budget.ts";
import { GlobalTransform, Transform } from "./components.ts";
import { DirectQuery } from "./direct_query.ts";
import { placementAt, storePlacement } from "./motion_path.ts";
import type { PhysicsSpace } from "./spatial_queries.ts";

const ROOTS = query(write(GlobalTransform), read(Transform), without(ChildOf));
const CHILDREN = query(write(GlobalTransform), withAll(ChildOf));
const ROW_FUEL = 4;

/**
 * Adds one instance of the system. It runs twice a tick, so the caller gives its name and order. It declares its queries
 * so that the inspector lists them.
 */
export function addPropagation(
  { world, columns, hierarchy }: PhysicsSpace,
  budget: PhysicsBudget,
  name: string,
  stage: "postUpdate" | "last",
  after: readonly string[],
): void {
  const roots = new DirectQuery(world, ROOTS);
  const children = new DirectQuery(world, CHILDREN);
  world.addSystem({
    name,
    stage,
    after,
    queries: { roots: ROOTS, children: CHILDREN },
    run(): void {
      roots.forEachChunk(({ 0: count, 1: global, 2: local, 3: entities }, markChanged) => {
        budget.unpaid.addRows(entities, count, ROW_FUEL);
        for (let i = 0; i < count; i++) if (storePlacement(global, i, placementAt(local, i))) markChanged(0, i);
      });
      const { revision } = columns;
      children.forEachChunk(({ 0: count, 1: global, 2: entities }, markChanged) => {
        budget.unpaid.addRows(entities, count, ROW_FUEL);
        for (let i = 0; i < count; i++) {
          if (storePlacement(global, i, hierarchy.pathOf(entities[i], revision))) markChanged(0, i);
        }
      });
      budget.chargeOwners();
    },
  });
}

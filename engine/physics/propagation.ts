/** Transform propagation: the system that computes every `GlobalTransform` from the `Transform` hierarchy. */
import { ChildOf, query, read, withAll, without, type World, write } from "../ecs/mod.ts";
import { IDENTITY_PLACEMENT } from "../math/placement.ts";
import { GlobalTransform, Transform } from "./components.ts";
import type { Hierarchy } from "./hierarchy.ts";
import { storePlacement } from "./motion_path.ts";

/** Adds one instance of the system. It runs twice a tick, so the caller gives its name and order. */
export function addPropagation(
  world: World,
  hierarchy: Hierarchy,
  name: string,
  stage: "postUpdate" | "last",
  after: readonly string[],
): void {
  world.addSystem({
    name,
    stage,
    after,
    queries: {
      roots: query(read(Transform), write(GlobalTransform), without(ChildOf)),
      children: query(write(GlobalTransform), withAll(ChildOf)),
    },
    run({ roots, children }): void {
      roots.chunks((count, local, { x, y, rotation, scaleX, scaleY }) => {
        for (let i = 0; i < count; i++) {
          x[i] = local.x[i];
          y[i] = local.y[i];
          rotation[i] = local.rotation[i];
          scaleX[i] = local.scaleX[i];
          scaleY[i] = local.scaleY[i];
        }
      });
      children.chunks((count, global, entities) => {
        for (let i = 0; i < count; i++) storePlacement(global, i, hierarchy.pathOf(entities[i]) ?? IDENTITY_PLACEMENT);
      });
    },
  });
}

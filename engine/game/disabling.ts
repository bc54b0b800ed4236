/** Finds the components that hide an entity from queries. */
import type { ComponentType, Entity, WorldView } from "../ecs/mod.ts";

/** The entity's disabling components: `Disabled`, and those that mods define with `disabling: true`. */
export function disablingComponentsOf(world: WorldView, entity: Entity): ComponentType[] {
  return world.componentsOf(entity).filter(({ schema }) => schema.hidesEntity);
}

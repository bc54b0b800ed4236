import { ChildOf, type Entity, type WorldView } from "../../ecs/mod.ts";
import { Hazard } from "./components.ts";

/** What hazards and explosives have in common. */
export interface DamageSource {
  readonly owner: Entity | null;
  readonly hurtsOwner: boolean;
}

/** Whether a fish is not spared as the owner. */
export function canHurt({ owner, hurtsOwner }: DamageSource, fish: Entity): boolean {
  return hurtsOwner || owner !== fish;
}

/** The nearest entity with a `Hazard`, from this one upwards. `known` keeps a deep hierarchy to one walk. */
export function hazardOf(collider: Entity, world: WorldView, cache: Map<Entity, Entity | null>): Entity | null {
  const path: Entity[] = [];
  let entity: Entity | null = collider;
  while (entity !== null && !cache.has(entity) && !world.has(entity, Hazard)) {
    path.push(entity);
    cache.set(entity, null);
    entity = world.get(entity, ChildOf)?.parent ?? null;
  }
  const hazard = entity !== null && cache.has(entity) ? cache.get(entity)! : entity;
  for (const below of path) cache.set(below, hazard);
  return hazard;
}

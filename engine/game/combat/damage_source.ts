/** Finds the hazard that a collider belongs to, and whether a hazard or explosive can hurt a given fish. */
import { ChildOf, type Entity, type WorldView } from "../../ecs/mod.ts";
import { Hazard } from "./components.ts";

/** The fields that `Hazard` and `Explosive` share. */
export interface DamageSource {
  readonly owner: Entity | null;
  readonly hurtsOwner: boolean;
}

/** False only for the owner, unless `hurtsOwner` is set. */
export function canHurt({ owner, hurtsOwner }: DamageSource, fish: Entity): boolean {
  return hurtsOwner || owner !== fish;
}

/** The collider's own entity or its nearest ancestor that has a `Hazard`. `cache` avoids walking a hierarchy twice. */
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

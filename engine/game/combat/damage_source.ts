/** Finds the hazard that a collider belongs to, and whether a hazard or explosive can hurt a given fish. */
import type { Core } from "../../ecs/internal.ts";
import type { Entity } from "../../ecs/mod.ts";
import { InheritedValues } from "../inherited_values.ts";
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

/** Looks up the entity with the `Hazard` that a collider is part of: its own, or else its nearest such ancestor. */
export function hazardLookup(core: Core): InheritedValues<Entity> {
  const { index } = core.types.of(Hazard.schema);
  return new InheritedValues(core, (entity) => core.entities.tableOf(entity)?.byType[index] && entity);
}

import type {
  ComponentDefinition,
  Definition,
  EventDefinition,
  Fields,
  QueryDeclarations,
  RelationshipDefinition,
} from "../engine/ecs/internal.ts";
import * as ecs from "../engine/ecs/mod.ts";
import type { GameServices } from "../engine/game/services.ts";
import { declareType } from "./guest/declared_types.ts";
import type { Mod } from "./mod_api.ts";

/**
 * What a mod's main file exports by default.
 * @internal
 */
export class ModDefinition {
  constructor(readonly setUp: (mod: Mod) => void) {}
}

/** Defines a mod. The callback runs at the start of every round, in a fresh copy of the mod's memory. */
export function defineMod(setUp: (mod: Mod) => void): ModDefinition {
  if (typeof setUp !== "function") {
    throw new TypeError("Cannot define a mod: pass a function, as in defineMod((mod) => {})");
  }
  return new ModDefinition(setUp);
}

/** Defines a type of component. Without `fields` it is a marker. */
export function defineComponent<
  F extends Fields = ecs.NoFields,
  I extends boolean = false,
  Q extends QueryDeclarations = ecs.NoFields,
  X = GameServices,
>(definition: ComponentDefinition<F, I, Q, X>): ecs.ComponentType<F, I extends true ? false : true> {
  return declareType(ecs.defineComponent(definition));
}

/** Defines a type of resource: data of which the match holds at most one. */
export function defineResource<F extends Fields = ecs.NoFields>(definition: Definition<F>): ecs.ResourceType<F> {
  return declareType(ecs.defineResource(definition));
}

/** Defines a type of event. */
export function defineEvent<F extends Fields = ecs.NoFields>(definition: EventDefinition<F>): ecs.EventType<F> {
  return declareType(ecs.defineEvent(definition));
}

/** Defines a relationship between entities, like `ChildOf`. */
export function defineRelationship<K extends string = "target", F extends Fields = ecs.NoFields>(
  definition: RelationshipDefinition<K, F>,
): ecs.RelationshipType<K, F> {
  return declareType(ecs.defineRelationship(definition));
}

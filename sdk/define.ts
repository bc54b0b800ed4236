import * as ecs from "../engine/ecs/mod.ts";
import { declare } from "./guest/declared.ts";
import type { Mod } from "./mod_api.ts";

/** What a mod's main file exports by default. */
export class ModDefinition {
  /** @internal */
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
export const defineComponent: typeof ecs.defineComponent = (definition) => declare(ecs.defineComponent(definition));

/** Defines a type of resource: data of which the match holds at most one. */
export const defineResource: typeof ecs.defineResource = (definition) => declare(ecs.defineResource(definition));

/** Defines a type of event. */
export const defineEvent: typeof ecs.defineEvent = (definition) => declare(ecs.defineEvent(definition));

/** Defines a relationship between entities, like `ChildOf`. */
export const defineRelationship: typeof ecs.defineRelationship = (definition) =>
  declare(ecs.defineRelationship(definition));

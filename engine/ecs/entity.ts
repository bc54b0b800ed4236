/** Entity ids: their type, how a slot and a generation are packed into one number, and how to validate one. */
import { describe, EcsError } from "./error.ts";

declare const ENTITY: unique symbol;

/**
 * A type brand, which stops a plain number from being accepted as an entity.
 * @internal
 */
interface EntityBrand {
  readonly [ENTITY]: true;
}

/**
 * The id of an entity: a slot and that slot's generation, packed into one number. It is never 0, and is never reused
 * for another entity.
 */
export type Entity = number & EntityBrand;

/** The id of a one-shot system that takes `In` and returns `Out`. Despawn it to unregister the system. */
export type SystemId<In = void, Out = unknown> = Entity & {
  /** @internal */
  readonly signature?: (input: In) => Out;
};

/** The state of an id. `"not-spawned"` is allocated but not spawned yet, and `"despawned"` is gone for good. */
export type EntityStatus = "alive" | "not-spawned" | "despawned";

/** The number of entity slots. An id is `generation * MAX_SLOTS + slot`. */
export const MAX_SLOTS = 0x40_0000;

/**
 * `entity & SLOT_MASK` is the entity's slot. This works at any generation, because `&` keeps the low 32 bits of a
 * double.
 */
export const SLOT_MASK = 0x3f_ffff;

/** Whether the value has the form of an entity id. The entity need not exist. */
export function isEntity(value: unknown): value is Entity {
  return Number.isSafeInteger(value) && (value as number) > 0;
}

/** Returns the value as an entity id, or throws if it is not one. */
export function checkEntity(action: string, value: unknown): Entity {
  if (isEntity(value)) return value;
  throw new EcsError("invalid", `Cannot ${action}: expected an entity, got ${describe(value)}`);
}

/** The error for an action on an entity that is not alive. */
export function notAliveError(action: string, entity: Entity, status: Exclude<EntityStatus, "alive">): EcsError {
  const state = status === "despawned" ? "has been despawned" : "is not spawned yet";
  return new EcsError(status, `Cannot ${action}: entity ${entity} ${state}`);
}

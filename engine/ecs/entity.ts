import { describe, EcsError } from "./error.ts";

declare const ENTITY: unique symbol;

/**
 * Keeps a plain number from passing as an entity.
 * @internal
 */
interface EntityBrand {
  readonly [ENTITY]: true;
}

/** The id of an entity: a slot and that slot's generation, in one number. It is never 0, and never names two. */
export type Entity = number & EntityBrand;

/** The id of a one-shot system that takes `In` and returns `Out`. Despawn it to unregister the system. */
export type SystemId<In = void, Out = unknown> = Entity & {
  /** @internal */
  readonly signature?: (input: In) => Out;
};

/** Whether an id can be used: `"not-spawned"` is allocated and waiting, and `"despawned"` is gone for good. */
export type EntityStatus = "alive" | "not-spawned" | "despawned";

/** The number of slots. An id is `generation * SLOTS + slot`. */
export const MAX_SLOTS = 0x40_0000;

/** `entity & SLOT_MASK` is its slot, at any generation, because `&` keeps the low 32 bits of a double. */
export const SLOT_MASK = 0x3f_ffff;

/** Whether the value has the form of an id. */
export function isEntity(value: unknown): value is Entity {
  return Number.isSafeInteger(value) && (value as number) > 0;
}

/** Refuses what is not an id. */
export function checkEntity(action: string, value: unknown): Entity {
  if (isEntity(value)) return value;
  throw new EcsError("invalid", `Cannot ${action}: expected an entity, got ${describe(value)}`);
}

/** The error for an action on an entity that is not alive. */
export function notAliveError(action: string, entity: Entity, status: Exclude<EntityStatus, "alive">): EcsError {
  const state = status === "despawned" ? "has been despawned" : "is not spawned yet";
  return new EcsError(status, `Cannot ${action}: entity ${entity} ${state}`);
}

/**
 * The public API of the entity-component-system, which knows nothing of the game. `schema/` describes component,
 * resource and event types, `api/` has the queries and commands that both the engine and sandboxed mods use, and
 * `core/` stores and runs a world.
 *
 * @module
 */
export { type Bundle, children, related } from "./api/bundle.ts";
export type { Commands } from "./api/commands.ts";
export { type Context, type Reader, reader } from "./api/context.ts";
export { nextEvent, seconds, ticks, until, type Wait, type Waiting } from "./api/coroutine.ts";
export { exists, resourceChanged, type Stage } from "./api/definitions.ts";
export type { CloneOptions, EntityCommands } from "./api/entity_commands.ts";
export type { Json } from "./api/ports.ts";
export { definePrefab, type Prefab, type PrefabInstance, type PrefabNode } from "./api/prefab.ts";
export type { Query, ReadonlyColumn, Row } from "./api/query.ts";
export { added, and, changed, has, optional, or, query, read, removed, withAll, without, write } from "./api/terms.ts";
export { TICKS_PER_SECOND, type Time } from "./api/time.ts";
export type { EntityAccess, WorldAccess, WorldView } from "./api/world_access.ts";
export type { WorldSnapshot } from "./core/snapshot.ts";
export type { Entity, EntityStatus, SystemId } from "./entity.ts";
export { EcsError, type EcsErrorCode } from "./error.ts";
export { Disabled } from "./schema/builtin.ts";
export { type ComponentType, defineComponent, defineResource, type ResourceType } from "./schema/component.ts";
export { Add, defineEvent, Despawn, type EventType, Insert, Remove, Replace } from "./schema/event.ts";
export { type Field, field } from "./schema/field.ts";
export { ChildOf, Children, defineRelationship, type RelationshipType } from "./schema/relationship.ts";
export type { Data, DataOf, Init, NoFields, Value } from "./schema/schema.ts";
export { World, type WorldOptions } from "./world.ts";

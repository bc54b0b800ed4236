/**
 * What the sandbox bridge, physics and the recovery from stopped mods need beyond the public API.
 *
 * @module
 */
export { componentRoutines, oneShotRoutine } from "./api/behaviours.ts";
export { flatten } from "./api/bundle.ts";
export type { BatchCommand, Command, Gate } from "./api/command.ts";
export type { QueryDeclarations, ResourceDeclarations } from "./api/context.ts";
export type {
  Backend,
  Chunk,
  Column,
  Outcome,
  Ports,
  QuerySource,
  ReaderSource,
  Request,
  Routine,
  Runner,
} from "./api/ports.ts";
export type { ChunkRow } from "./api/query.ts";
export { MAX_DECLARATIONS } from "./api/routine.ts";
export { type DataTerm, type Filter, leavesOf, MAX_TERMS, type QuerySpec } from "./api/terms.ts";
export { createClock } from "./api/time.ts";
export { type Cursor, type RowRange, writeThroughRead } from "./api/view.ts";
export { FACADES } from "./api/world_access.ts";
export type { Author, Supervisor } from "./core/author.ts";
export { singlesOf } from "./core/batches.ts";
export type { TableColumn } from "./core/column.ts";
export type { Core, Probe } from "./core/core.ts";
export type { Instance } from "./core/instance.ts";
export { QueryState, type TableChunk } from "./core/query_state.ts";
export type { TypeInfo } from "./core/registry.ts";
export { checkEntity, SLOTS } from "./entity.ts";
export { checkKeys, describe } from "./error.ts";
export { RESOURCE_HOLDER } from "./schema/builtin.ts";
export { type ComponentDefinition, requirementsOf } from "./schema/component.ts";
export { CUSTOM, type EventDefinition, type Topic, topicName } from "./schema/event.ts";
export { type Cell, type FieldKind, type NumberArray } from "./schema/field.ts";
export type { RelationshipDefinition } from "./schema/relationship.ts";
export {
  type AnyType,
  createSchema,
  createType,
  type Definition,
  type Fields,
  type Kind,
  MAX_FIELDS,
  PHASES,
  type Schema,
  schemaOf,
  Value,
  wrongValue,
} from "./schema/schema.ts";
export { coreOf } from "./world.ts";

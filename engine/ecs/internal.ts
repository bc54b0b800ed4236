/**
 * The ECS's internal exports: what the sandbox bridge, physics, the inspector, replays and the game need beyond the
 * public API in `mod.ts`.
 *
 * @module
 */
export { componentRoutines, oneShotRoutine } from "./api/routine_kinds.ts";
export { flatten } from "./api/bundle.ts";
export type { BatchCommand, BuiltinCondition, Command } from "./api/command_data.ts";
export type { QueryDeclarations, ResourceDeclarations } from "./api/context.ts";
export type {
  Backend,
  ChunkColumn,
  InvalidWrite,
  Ports,
  QueryChunk,
  QuerySource,
  ReaderSource,
  Routine,
  Runner,
  RunResult,
  ServiceRequest,
} from "./api/ports.ts";
export { STAGES } from "./api/definitions.ts";
export type { ChunkRow } from "./api/query.ts";
export { MAX_DECLARATIONS } from "./api/routine.ts";
export { type DataTerm, type Filter, leafFiltersOf, MAX_TERMS, type QuerySpec } from "./api/terms.ts";
export { createClock } from "./api/time.ts";
export type { Cursor } from "./api/component_view.ts";
export { CONTEXT_FACTORY } from "./api/world_access.ts";
export type { Author, RunScope, Supervisor } from "./core/author.ts";
export { splitBatch } from "./core/batches.ts";
export { ChunkChecker, copyRange, type ExposedRows, nextDifference } from "./core/chunk_checker.ts";
export type { TableColumn } from "./core/column.ts";
export type { Core, RoutineProfiler } from "./core/core.ts";
export type { ReaderState } from "./core/event_log.ts";
export type { RoutineInstance } from "./core/routine_instance.ts";
export { topicIdOf } from "./core/observers.ts";
export { QueryState, type TableChunk } from "./core/query_state.ts";
export type { Table } from "./core/table.ts";
export type { TypeInfo } from "./core/type_registry.ts";
export { checkEntity, MAX_SLOTS, SLOT_MASK } from "./entity.ts";
export { checkKeys, describe } from "./error.ts";
export { RESOURCE_HOLDER } from "./schema/builtin.ts";
export { type ComponentDefinition, requirementsOf } from "./schema/component.ts";
export { CUSTOM_PHASE, type EventDefinition, type Topic, topicName } from "./schema/event.ts";
export { type FieldCell, type FieldKind, type NumberArray } from "./schema/field.ts";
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
  wrongValueError,
} from "./schema/schema.ts";
export { coreOf } from "./world.ts";

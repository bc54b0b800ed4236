/**
 * Encodes the guest's commands, values and routines as JSON for the host, and registers each type with the host on
 * first use.
 */
import {
  type BuiltinCondition,
  type Command,
  componentRoutines,
  CONTEXT_FACTORY,
  createSchema,
  type Filter,
  requirementsOf,
  type Routine,
  type Schema,
  type Topic,
  type Value,
} from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";
import { callHost, callHostJson } from "./call_host.ts";
import { HostOp, SETUP_ROUTINE, type WireFilter, type WireRoutine, type WireType, type WireValue } from "./protocol.ts";
import { decodeFields, encodeFields } from "./wire_fields.ts";

const numbers = new Map<Schema, number>();
const schemas = new Map<string, Schema>();
const hasDefaultAsset: boolean[] = [];
let lastRoutine = SETUP_ROUTINE;

/** The routines that have been sent to the host and that it has not released, by number. */
export const routines: Map<number, Routine> = new Map();

/** The host's number for a type. The first use registers the type. */
export function numberOf(schema: Schema): number {
  return numbers.get(schema) ?? registerType(schema, false);
}

/**
 * Registers a type with the host, and returns its number. `claim` says that this mod defined it, which only one may.
 */
export function registerType(schema: Schema, claim: boolean): number {
  if (schema.link?.inverse === schema) numberOf(schema.link.source);
  const found = callHost<number>(HostOp.FindType, +claim, 0, JSON.stringify([schema.id, schema.signature]));
  if (found >= 0) return remember(schema, found);
  const { hooks, clone } = componentRoutines(CONTEXT_FACTORY, schema);
  const description = JSON.stringify(describeType(schema));
  // The hooks of a required component may refer to this type, in which case `describeType` has just registered it.
  if (numbers.has(schema)) return numberOf(schema);
  const number = remember(schema, callHost(HostOp.DefineType, 0, 0, description));
  const attached = [clone, ...hooks].map((routine) => routine && encodeRoutine(routine));
  if (attached.some(Boolean)) callHost(HostOp.AttachRoutines, number, 0, JSON.stringify(attached));
  return number;
}

/** The schema with this id: the mod's own if it has used one, and otherwise one made from the host's. */
export function schemaById(id: string): Schema | undefined {
  const known = schemas.get(id);
  if (known) return known;
  const found = callHostJson<[number, WireType] | undefined>(HostOp.DescribeType, 0, 0, id);
  if (!found) return undefined;
  const [number, { kind, name, fields, immutable, managed, disabling }] = found;
  const schema = createSchema(kind, { id, name, fields: decodeFields(fields), disabling });
  Object.assign(schema, { immutable, managed });
  remember(schema, number);
  return schema;
}

function remember(schema: Schema, number: number): number {
  numbers.set(schema, number);
  hasDefaultAsset[number] = schema.fields.some(({ kind, item, initial }) =>
    (item?.item?.kind ?? item?.kind ?? kind) === "asset" && (initial as string | unknown[]).length > 0
  );
  schemas.set(schema.id, schema);
  return number;
}

function describeType(schema: Schema): WireType {
  const { kind, id, name, immutable, link, propagate } = schema;
  return {
    kind,
    id,
    name,
    immutable,
    disabling: schema.hidesEntity || undefined,
    fields: encodeFields(schema),
    ignoredByClones: schema.clone === "ignore",
    requires: encodeValues(requirementsOf(schema)),
    propagate: propagate && [numberOf(propagate.along), propagate.auto],
    link: link && {
      inverse: { id: link.inverse.id, name: link.inverse.name },
      oneToOne: link.oneToOne,
      linkedDespawn: link.linkedDespawn,
      acyclic: link.acyclic,
    },
  };
}

function encodeValues(values: readonly Value[]): WireValue[] {
  const encoded: WireValue[] = [];
  for (let i = 0; i < values.length; i++) {
    const { schema, cells, given } = values[i];
    const number = numbers.get(schema) ?? registerType(schema, false);
    encoded[i] = hasDefaultAsset[number] ? [number, cells, given] : [number, cells];
  }
  return encoded;
}

function encodeFilter(filter: Filter): WireFilter {
  return [filter.term, "filters" in filter ? filter.filters.map(encodeFilter) : numberOf(filter.schema)];
}

function encodeTopic({ schema, phase }: Topic): [type: number, phase: number] {
  return [numberOf(schema), phase];
}

function encodeRoutine(routine: Routine): WireRoutine {
  const { label, credit, exclusive } = routine;
  const queries: WireRoutine["queries"] = routine.queries.map(({ data, filters }) => [
    data.map(({ term, schema, optional }) => [term, numberOf(schema), optional]),
    filters.map(encodeFilter),
  ]);
  const readers = routine.readers.map(encodeTopic);
  routines.set(++lastRoutine, routine);
  return { number: lastRoutine, label, credit, exclusive, queries, readers };
}

/** The members of commands that must be converted before they can be sent as JSON. */
interface EncodedMembers {
  values?: readonly Value[];
  types?: readonly Schema[];
  allow?: readonly Schema[];
  deny?: readonly Schema[];
  via?: Schema;
  topic?: Topic;
  gates?: readonly BuiltinCondition[];
  routine?: Routine;
}

/** The commonest command has a short form, `WireSpawn`. Its `owner`, if it has one, is added as the last item. */
function encodeSpawn(entity: Entity, values: readonly Value[], owner: Entity | undefined): unknown {
  const wire: unknown[] = [entity];
  for (let i = 0; i < values.length; i++) {
    const { schema, cells, given } = values[i];
    const number = numbers.get(schema) ?? registerType(schema, false);
    if (hasDefaultAsset[number]) return { op: "spawn", entity, values: encodeValues(values), owner };
    if (given === 0) wire.push(number, 0);
    else wire.push(number, cells.length > 6 && given >> 2 === 0 ? [cells[0], cells[1]] : cells);
  }
  if (owner) wire.push(owner);
  return wire;
}

/** A command as JSON. */
export function encodeCommand(command: Command): unknown {
  if (command.op === "spawn") return encodeSpawn(command.entity, command.values, command.owner);
  if (command.op === "despawn") return command;
  if (command.op === "trigger") return { op: "trigger", values: encodeValues(command.values), target: command.target };
  if (command.op === "batch") {
    const { values, types } = command.command as EncodedMembers;
    return {
      ...command,
      command: { ...command.command, entity: 1, values: values && encodeValues(values), types: types?.map(numberOf) },
    };
  }
  const { values, types, allow, deny, via, topic, gates, routine } = command as EncodedMembers;
  const wire: Record<string, unknown> = { ...command };
  if (values) wire.values = encodeValues(values);
  if (types) wire.types = types.map(numberOf);
  if (allow) wire.allow = allow.map(numberOf);
  if (deny) wire.deny = deny.map(numberOf);
  if (via) wire.via = numberOf(via);
  if (topic) wire.topic = encodeTopic(topic);
  if (gates) wire.gates = gates.map(({ gate, schema }) => [gate, numberOf(schema)]);
  if (routine) wire.routine = encodeRoutine(routine);
  return wire;
}

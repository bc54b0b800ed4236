/** Validates the commands, values and routines that a guest sends as JSON, and converts them to the ECS's own types. */
import {
  type BatchCommand,
  checkEntity,
  type Command,
  type Core,
  CUSTOM_PHASE,
  type FieldCell,
  type Filter,
  flatten,
  type Kind,
  leafFiltersOf,
  type QuerySpec,
  type Routine,
  type Schema,
  type Topic,
  Value,
  wrongValueError,
} from "../../engine/ecs/internal.ts";
import { EcsError, type Field } from "../../engine/ecs/mod.ts";
import type { WireFilter, WireRoutine, WireSpawn, WireValue } from "../../sdk/guest/protocol.ts";
import { COMMANDS, COROUTINE_OUTPUT, EVENT_OUTPUT, malformed, validateWire, type WireCommand } from "./wire_schemas.ts";

const MAX_FILTER_LEAVES = 64;

/** Validates a routine's output, and returns it in the form that the world expects. */
export type OutputCheck = (output: unknown) => unknown;

/** What the decoder needs from the session of the mod whose messages it decodes. */
export interface DecoderOwner {
  /** Turns an asset path that the mod wrote into a full id, `<mod id>:<path>`. */
  resolveAsset(path: string): string;
  /** Creates the host-side routine that calls the guest's routine with this number. */
  createRoutine(number: number, access: Omit<Routine, "start">, checkOutput: OutputCheck): Routine;
}

/** The members that the command inside a batch may have. */
interface BatchMembers {
  readonly values?: readonly Value[];
  readonly types?: readonly Schema[];
  readonly ifNew?: boolean;
  readonly quiet?: boolean;
}

const anyOutput: OutputCheck = (output) => output;

/** Decodes one mod's messages. Every method throws an `EcsError` if its input is invalid. */
export class GuestDecoder {
  readonly #core: Core;
  readonly #owner: DecoderOwner;

  constructor(core: Core, owner: DecoderOwner) {
    this.#core = core;
    this.#owner = owner;
  }

  /** The schema of the type with this number, which must be of one of the given kinds. */
  schema(number: number, kind: Kind, otherKind?: Kind): Schema {
    const schema = typeof number === "number" ? this.#core.types.all[number]?.schema : undefined;
    if (schema && (schema.kind === kind || schema.kind === otherKind)) return schema;
    throw malformed(`expected the number of a ${kind}`);
  }

  relationship(number: number): Schema {
    const schema = this.schema(number, "component");
    if (schema.link?.source !== schema) throw malformed(`${schema.name} is not a relationship`);
    return schema;
  }

  cell(schema: Schema, index: number, raw: unknown): FieldCell {
    const field = schema.fields[index];
    const value = field.decode && typeof raw === "number" ? field.decode(raw) : this.#resolveAssets(field, raw);
    const cell = field.encode(value);
    // A boolean is only ever 0 or 1, but any other number would decode as true.
    if (cell === undefined || (field.decode && cell !== raw)) throw wrongValueError(schema, index, raw);
    return cell;
  }

  cells(schema: Schema, raw: readonly unknown[]): FieldCell[] {
    if (raw.length !== schema.fields.length) throw malformed(`${schema.name} has ${schema.fields.length} fields`);
    return raw.map((cell, index) => this.cell(schema, index, cell));
  }

  values(wire: readonly WireValue[], kind: Kind): readonly Value[] {
    const values = wire.map(([number, sent, given]) => {
      const schema = this.schema(number, kind);
      const cells = given === undefined ? sent : sent.map((cell, i) => given & (1 << i) ? cell : schema.defaults[i]);
      return new Value(schema, this.cells(schema, cells));
    });
    if (kind === "component") return flatten("insert", values as Value<"component">[]).values;
    if (values.length !== 1) throw malformed(`expected one ${kind}`);
    return values;
  }

  routine({ number, label, credit, exclusive, ...wire }: WireRoutine, checkOutput: OutputCheck = anyOutput): Routine {
    const queries = wire.queries.map((query) => this.#query(query));
    if (exclusive && queries.length > 0) throw malformed("exclusive code has queries");
    const readers = wire.readers.map((topic) => this.#topic(topic));
    return this.#owner.createRoutine(number, { label, credit, exclusive, queries, readers }, checkOutput);
  }

  /** Decodes a routine that runs in the middle of another operation, such as a hook, and so may not be exclusive. */
  callback(wire: WireRoutine, checkOutput?: OutputCheck): Routine {
    return this.routine({ ...wire, exclusive: false }, checkOutput);
  }

  command(raw: unknown): Command {
    if (Array.isArray(raw)) return this.#spawn(raw as WireSpawn);
    const op = (raw as { op?: unknown } | null)?.op as keyof typeof COMMANDS;
    if (typeof op !== "string" || !Object.hasOwn(COMMANDS, op)) throw malformed("there is no such command");
    const wire = Object.assign(validateWire<object>(COMMANDS[op], raw, op), { op }) as WireCommand;
    switch (wire.op) {
      case "spawn":
        return { ...wire, values: this.values(wire.values, "component") };
      case "insert":
        return { ...wire, values: this.values(wire.values, "component"), via: this.#via(wire.via) };
      case "remove":
        return { ...wire, types: this.#components(wire.types), via: this.#via(wire.via) };
      case "batch": {
        // Only the members that a batch supports are kept, so that it does the same in bulk as one entity at a time.
        const { op, values, types, ifNew, quiet } = this.command(wire.command) as Command & BatchMembers;
        const command = op === "insert" ? { op, values, ifNew, quiet } : { op, values, types };
        return { ...wire, command: command as BatchCommand["command"] };
      }
      case "insertResource":
        return { ...wire, values: this.values(wire.values, "resource") };
      case "removeResource":
        return { ...wire, types: wire.types.map((number) => this.#removableResource(number)) };
      case "relate":
      case "despawnRelated":
        return { ...wire, via: this.relationship(wire.via) };
      case "clone":
        return {
          ...wire,
          allow: wire.allow && this.#components(wire.allow),
          deny: wire.deny && this.#components(wire.deny),
        };
      case "trigger":
      case "send":
        return { ...wire, values: this.values(wire.values, "event") };
      case "observe": {
        const topic = this.#topic(wire.topic);
        return { ...wire, topic, routine: this.callback(wire.routine, (output) => this.#eventOutput(topic, output)) };
      }
      case "addSystem": {
        const gates = wire.gates.map(([gate, type]) => ({ gate, schema: this.schema(type, "component", "resource") }));
        return { ...wire, gates, routine: this.routine(wire.routine) };
      }
      case "registerSystem":
      case "run":
        return { ...wire, routine: this.routine(wire.routine) };
      case "startCoroutine":
        return {
          ...wire,
          routine: this.callback(wire.routine, (output) => validateWire(COROUTINE_OUTPUT, output, "a wait")),
        };
      case "setErrorHandler":
        return { ...wire, routine: this.callback(wire.routine) };
      default:
        return wire;
    }
  }

  #spawn(wire: WireSpawn): Command {
    const values: Value<"component">[] = [];
    // The entity is followed by pairs, so an item that is left over is the owner.
    const owner = wire.length % 2 === 0 ? checkEntity("spawn", wire.at(-1)) : undefined;
    for (let i = 1; i + 1 < wire.length; i += 2) {
      const schema = this.schema(wire[i] as number, "component") as Schema<"component">;
      const cells = wire[i + 1];
      if (cells !== 0 && !Array.isArray(cells)) throw malformed(`${schema.name} has no cells`);
      values.push(
        new Value(
          schema,
          cells === 0 ? schema.defaults : this.cells(schema, [...cells, ...schema.defaults.slice(cells.length)]),
        ),
      );
    }
    return { op: "spawn", entity: checkEntity("spawn", wire[0]), values: flatten("spawn", values).values, owner };
  }

  #resolveAssets(field: Field, raw: unknown): unknown {
    if (field.kind === "asset" && typeof raw === "string") return this.#owner.resolveAsset(raw);
    const { item } = field;
    const holdsAssets = item && (item.item ?? item).kind === "asset" && Array.isArray(raw);
    return holdsAssets ? raw.map((each) => this.#resolveAssets(item, each)) : raw;
  }

  #via(number: number | undefined): Schema | undefined {
    return number === undefined ? undefined : this.relationship(number);
  }

  #components(numbers: readonly number[]): Schema[] {
    return numbers.map((number) => this.schema(number, "component"));
  }

  #removableResource(number: number): Schema {
    const schema = this.schema(number, "resource");
    if (this.#core.types.of(schema).author.supervisor) return schema;
    throw new EcsError("access", `Cannot remove ${schema.name}: the game needs it. Insert a new value instead`);
  }

  #topic([type, phase]: readonly [number, number]): Topic {
    return {
      phase,
      schema: phase === CUSTOM_PHASE ? this.schema(type, "event") : this.schema(type, "component", "resource"),
    };
  }

  #eventOutput({ schema, phase }: Topic, raw: unknown): unknown {
    const output = validateWire(EVENT_OUTPUT, raw, "an event");
    return output && phase === CUSTOM_PHASE ? [output[0] && this.cells(schema, output[0]), output[1]] : undefined;
  }

  #query([terms, wireFilters]: WireRoutine["queries"][number]): QuerySpec {
    const data = terms.map(([term, type, optional]) => {
      const schema = this.schema(type, "component", "resource");
      if (term === "write" && schema.immutable) throw malformed(`${schema.name} is immutable`);
      return { term, schema, optional: optional || term === "has" };
    });
    const filters = wireFilters.map((filter) => this.#filter(filter));
    if (leafFiltersOf(filters).length > MAX_FILTER_LEAVES) {
      throw new EcsError("limit", `Cannot make a query: the limit is ${MAX_FILTER_LEAVES} components in its filters`);
    }
    return { data, filters };
  }

  #filter([term, inner]: WireFilter): Filter {
    return (typeof inner === "number"
      ? { term, schema: this.schema(inner, "component") }
      : { term, filters: inner.map((filter) => this.#filter(filter)) }) as Filter;
  }
}

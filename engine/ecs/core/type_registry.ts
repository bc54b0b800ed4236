import { type ComponentRoutines, componentRoutines } from "../api/routine_kinds.ts";
import { CONTEXT_FACTORY } from "../api/world_access.ts";
import type { Entity } from "../entity.ts";
import { EcsError } from "../error.ts";
import { requirementsOf } from "../schema/component.ts";
import type { FieldCell } from "../schema/field.ts";
import type { Schema } from "../schema/schema.ts";
import type { Author } from "./author.ts";
import type { Core } from "./core.ts";
import type { EventLog } from "./event_log.ts";
import { RoutineInstance } from "./routine_instance.ts";

/** A component with its data. */
export interface RequiredComponent {
  readonly info: TypeInfo;
  readonly cells: readonly FieldCell[];
}

/** What one world knows of a component, resource or event type. */
export class TypeInfo {
  required: readonly RequiredComponent[] = [];
  /** By phase. */
  hooks: readonly (RoutineInstance | undefined)[] = [];
  cloner: RoutineInstance | undefined;
  /** By phase, for those that have had a reader or a sender. */
  readonly logs: (EventLog | undefined)[] = [];
  /** Whether its columns mark changes. They start to when a query first asks, since a first run sees everything. */
  tracked = false;
  /** When living entities lost it, if a query asks. */
  removedAt: Map<Entity, number> | undefined;
  /** The other side, if it is one side of a relationship. */
  counterpart: TypeInfo | undefined;
  /** Is told before a mod's query overwrites a field. */
  onWrite: ((entity: Entity, field: number, cell: FieldCell) => void) | undefined;
  /** Whether anything has ever had to be told of its comings and goings. If not, they take a shorter way. */
  hasListeners: boolean;
  /** Grows whenever its data may have been written in place, so that a copy can tell that it is still good. */
  version = 0;

  constructor(readonly index: number, public schema: Schema, readonly author: Author) {
    this.hasListeners = schema.managed === true || schema.link !== undefined;
  }
}

/** Whether any of the types has, or has had, a hook, listener or other follower. */
export function anyHasListeners(infos: readonly TypeInfo[]): boolean {
  return infos.some(({ hasListeners: heard }) => heard);
}

/** The types that a world has met, by ULID. */
export class TypeRegistry {
  readonly all: TypeInfo[] = [];
  readonly #byId = new Map<string, TypeInfo>();
  readonly #bySchema = new WeakMap<Schema, TypeInfo>();
  readonly #core: Core;
  /** By `Schema.bucket`. It is quicker than the map. */
  readonly #recent = new Array<TypeInfo | undefined>(256).fill(undefined);

  constructor(core: Core) {
    this.#core = core;
  }

  byId(id: string): TypeInfo | undefined {
    return this.#byId.get(id);
  }

  /** The type of a schema, which is registered as the program's own if it is new. */
  of(schema: Schema): TypeInfo {
    const recent = this.#recent[schema.bucket];
    return recent?.schema === schema ? recent : this.#find(schema);
  }

  #find(schema: Schema): TypeInfo {
    return this.#recent[schema.bucket] = this.#bySchema.get(schema) ?? this.#register(schema);
  }

  #register(schema: Schema): TypeInfo {
    const known = this.#byId.get(schema.id);
    if (!known) {
      const routines = componentRoutines(CONTEXT_FACTORY, schema);
      const info = this.define(schema, this.#core.program);
      this.attach(info, routines);
      return info;
    }
    if (known.schema.signature !== schema.signature) {
      throw new EcsError(
        "invalid",
        `Cannot register ${schema.signature}: its id ${schema.id} is taken by ${known.schema.signature}. ` +
          "Give it a new one: deno task mod ulid",
      );
    }
    this.#bySchema.set(schema, known);
    return known;
  }

  /** Registers a type whose id is new. Its hooks come separately, because their queries may name it. */
  define(schema: Schema, author: Author): TypeInfo {
    const required = requirementsOf(schema);
    const other = schema.link && (schema.link.source === schema ? schema.link.inverse : schema.link.source);
    const taken = other && this.#byId.get(other.id);
    if (taken) {
      throw new EcsError("invalid", `Cannot register ${other.name}: its id is taken by ${taken.schema.name}`);
    }
    const parts = required.map(({ schema, cells }) => ({ info: this.of(schema), cells }));
    // A requirement's hooks may have named this type, and so registered it.
    const info = this.#bySchema.get(schema) ?? this.#add(schema, author);
    info.required = parts;
    if (other && !info.counterpart) {
      info.counterpart = this.#add(other, author);
      info.counterpart.counterpart = info;
    }
    return info;
  }

  /** Gives a type a new schema of the same kind. Data is kept by field name, and a new field takes its default. */
  redefine(info: TypeInfo, schema: Schema): void {
    const older = info.schema;
    info.required = requirementsOf(schema).map(({ schema, cells }) => ({ info: this.of(schema), cells }));
    this.#bySchema.set(info.schema = schema, info);
    if (schema.link) this.#bySchema.set(info.counterpart!.schema = schema.link.inverse, info.counterpart!);
    this.#core.storage.plans.clear();
    if (older.signature === schema.signature) return;
    for (const table of this.#core.storage.tables) table.migrate(info, older);
    for (const log of info.logs) log?.clear();
  }

  /** Gives a type its hooks and clone function. */
  attach(info: TypeInfo, { hooks, clone }: ComponentRoutines): void {
    const [cloner, ...instances] = [clone, ...hooks].map((routine) =>
      routine && new RoutineInstance(this.#core, routine, info.author.scope)
    );
    info.cloner = cloner;
    info.hooks = instances;
    if (instances.some(Boolean)) this.markHasListeners(info);
  }

  /** Makes the type's comings and goings take the long way from now on, on which they are told. */
  markHasListeners(info: TypeInfo): void {
    if (info.hasListeners) return;
    info.hasListeners = true;
    const { storage } = this.#core;
    for (const table of storage.tables) table.hasListeners = anyHasListeners(table.infos);
    storage.plans.clear();
  }

  #add(schema: Schema, author: Author): TypeInfo {
    const info = new TypeInfo(this.all.length, schema, author);
    this.all.push(info);
    this.#byId.set(schema.id, info);
    this.#bySchema.set(schema, info);
    return info;
  }
}

/**
 * Registers the component, resource and event types of one world by ULID, with the state that the world keeps for each.
 */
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

/** A required component, and the data that it is inserted with. */
export interface RequiredComponent {
  readonly info: TypeInfo;
  readonly cells: readonly FieldCell[];
}

/** What one world knows of a component, resource or event type. */
export class TypeInfo {
  required: readonly RequiredComponent[] = [];
  /** Indexed by lifecycle phase. */
  hooks: readonly (RoutineInstance | undefined)[] = [];
  cloner: RoutineInstance | undefined;
  /** Indexed by phase. A log exists only once that phase has had a reader or a sender. */
  readonly logs: (EventLog | undefined)[] = [];
  /**
   * Whether its columns record change ticks. They start only when a query or `ChangeHistory` first needs them, since a
   * query's first run sees everything.
   */
  tracked = false;
  /** The change tick at which each living entity lost it. It exists only if a query has a `removed` filter for it. */
  removedAt: Map<Entity, number> | undefined;
  /** The relationship's other component, if this type is part of one. */
  counterpart: TypeInfo | undefined;
  /** Is called before a mod's query overwrites a field. */
  onWrite: ((entity: Entity, field: number, cell: FieldCell) => void) | undefined;
  /**
   * Whether it has ever had a hook, observer, reader, `removed` filter or relationship to update, or is managed by the
   * world. If not, inserting and removing it can take the fast paths.
   */
  hasListeners: boolean;
  /**
   * Increases whenever its data may have been written in place, so that a copy can tell whether it is still current.
   */
  version = 0;
  /** Whether its author has been reloaded, and the new code has not defined it. */
  isAbandoned = false;

  constructor(readonly index: number, public schema: Schema, readonly author: Author) {
    this.hasListeners = schema.managed === true || schema.link !== undefined;
  }
}

/** Whether any of the types has `hasListeners` set. */
export function anyHasListeners(infos: readonly TypeInfo[]): boolean {
  return infos.some(({ hasListeners }) => hasListeners);
}

export class TypeRegistry {
  readonly all: TypeInfo[] = [];
  readonly #byId = new Map<string, TypeInfo>();
  readonly #bySchema = new WeakMap<Schema, TypeInfo>();
  readonly #core: Core;
  /** A cache that is indexed by `Schema.bucket`, which is faster than the map. */
  readonly #recent = new Array<TypeInfo | undefined>(256).fill(undefined);

  constructor(core: Core) {
    this.#core = core;
  }

  byId(id: string): TypeInfo | undefined {
    return this.#byId.get(id);
  }

  /** Returns a schema's type. A new type is registered with the program as its author. */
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

  /**
   * Registers a type whose id is new. Its hooks are attached separately, because their queries may name the type
   * itself.
   */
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
    info.isAbandoned = false;
    info.required = requirementsOf(schema).map(({ schema, cells }) => ({ info: this.of(schema), cells }));
    this.#bySchema.set(info.schema = schema, info);
    if (schema.link) this.#bySchema.set(info.counterpart!.schema = schema.link.inverse, info.counterpart!);
    const { storage } = this.#core;
    storage.plans.clear();
    if (older.signature === schema.signature) return;
    for (const table of storage.tables) table.migrate(info, older);
    if (older.hidesEntity !== schema.hidesEntity) storage.replaceTablesWith(info);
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

  /** Turns off the fast paths for the type from now on, so that its lifecycle events are fired. */
  markHasListeners(info: TypeInfo): void {
    if (info.hasListeners) return;
    info.hasListeners = true;
    const { storage } = this.#core;
    for (const table of storage.tables) table.hasListeners = anyHasListeners(table.infos);
    storage.plans.clear();
  }

  #add(schema: Schema, author: Author): TypeInfo {
    const info = new TypeInfo(this.all.length, schema, author);
    info.tracked = this.#core.changeHistory.isRecording;
    this.all.push(info);
    this.#byId.set(schema.id, info);
    this.#bySchema.set(schema, info);
    return info;
  }
}

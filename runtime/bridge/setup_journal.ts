/**
 * Records the entities and values that a mod's set-up creates, so that a hot reload can keep their ids and their state.
 */
import {
  type Command,
  type Core,
  type FieldCell,
  MAX_SLOTS,
  type Schema,
  splitBatch,
  Value,
} from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";

/** An entity id that a set-up allocated. */
interface Allocation {
  readonly entity: Entity;
  /** Identifies the entity across versions: its routine's label, or its component ids and their `name` fields. */
  matchKey: string;
  isRoutine: boolean;
  /** Whether the id was still in use when the set-up ended, by a living entity or for one to be spawned later. */
  survived: boolean;
  /** Whether it is a reused id that had no living entity when the reload began, as after `despawnKeepingId`. */
  readonly wasNotSpawned: boolean;
}

/** The match keys of entities whose components the set-up does not list. */
const CLONE_KEY = "clone";
const NOT_SPAWNED_KEY = "not spawned";

/**
 * Covers a mod's set-up and its `"startup"` systems. When the mod is reloaded they run again, and the previous
 * version's journal lets them reuse its entities: each id stays the same, and each field keeps its current value unless
 * the edit changed the value that the set-up inserts.
 */
export class SetupJournal {
  readonly #core: Core;
  readonly #allocations: Allocation[] = [];
  readonly #byEntity = new Map<Entity, Allocation>();
  /** The values that the set-up inserted, by entity and then type id. Resources are on `Core.resourceHolder`. */
  readonly #insertedValues = new Map<Entity, Map<string, Value>>();
  #previous: SetupJournal | undefined;
  /** For each allocation that this set-up is expected to make, in order, the matching one of the previous version. */
  #counterparts: readonly (Allocation | undefined)[] = [];
  #open = true;

  constructor(core: Core) {
    this.#core = core;
  }

  /** Matches the previous version's entities to those that a dry run of this version created. */
  inheritFrom(previous: SetupJournal, dryRun: SetupJournal): void {
    const { entities, routineEntities } = this.#core;
    const unmatched = Map.groupBy(
      previous.#allocations.filter(({ survived }) => survived),
      ({ matchKey }) => matchKey,
    );
    this.#previous = previous;
    this.#counterparts = dryRun.#allocations.map(({ matchKey, survived }) =>
      survived ? unmatched.get(matchKey)?.shift() : undefined
    );
    for (const counterpart of this.#counterparts) {
      if (counterpart?.isRoutine && entities.tableOf(counterpart.entity)) {
        routineEntities.endAndKeepId(counterpart.entity);
      }
    }
  }

  allocate(): Entity {
    if (!this.#open) return this.#core.allocate();
    const counterpart = this.#counterparts[this.#allocations.length];
    const status = counterpart ? this.#core.entities.status(counterpart.entity) : "despawned";
    const entity = status === "despawned" ? this.#core.allocate() : counterpart!.entity;
    const wasNotSpawned = status === "not-spawned" && !counterpart!.isRoutine;
    const allocation = { entity, matchKey: "", isRoutine: false, survived: false, wasNotSpawned };
    this.#allocations.push(allocation);
    this.#byEntity.set(entity, allocation);
    return entity;
  }

  allocateMany(count: number): Entity[] {
    return this.#open
      ? Array.from({ length: Math.min(count, MAX_SLOTS) }, () => this.allocate())
      : this.#core.allocateMany(count);
  }

  /** Records a command, and returns the command to apply in its place. */
  record(command: Command): Command {
    if (!this.#open) return command;
    if (command.op === "batch") {
      const commands = splitBatch(command).map((single) => this.record(single));
      return this.#previous ? { op: "all", commands } : command;
    }
    if (command.op === "clone" && command.mode === "clone") return this.#recordClone(command, command.target);
    if (command.op === "insertResource") {
      return { ...command, values: this.#merge(this.#core.resourceHolder, command.values) };
    }
    const allocation = "entity" in command ? this.#byEntity.get(command.entity) : undefined;
    if (allocation && "routine" in command) {
      Object.assign(allocation, { matchKey: command.routine.label, isRoutine: true });
    }
    if (!allocation || (command.op !== "spawn" && command.op !== "insert")) return command;
    allocation.matchKey ||= matchKeyOf(command.values);
    const values = this.#merge(allocation.entity, command.values);
    const inherited = command.op === "spawn" && this.#core.entities.tableOf(allocation.entity);
    return inherited ? { op: "insert", entity: allocation.entity, values } : { ...command, values };
  }

  /**
   * Ends the set-up. After a reload, it despawns the entities that the new version no longer creates, and the new
   * copies of entities that had already been despawned during play. It also removes the disabling components that the
   * new version no longer defines.
   */
  close(): void {
    if (!this.#open) return;
    this.#open = false;
    const core = this.#core;
    const { entities, executor } = core;
    for (const allocation of this.#allocations) {
      const status = entities.status(allocation.entity);
      allocation.survived = status !== "despawned";
      if (status === "not-spawned") allocation.matchKey = NOT_SPAWNED_KEY;
    }
    const dropped = (this.#previous ? this.#previous.#allocations : []).filter(({ entity }) =>
      !this.#byEntity.has(entity)
    );
    const respawned = this.#allocations.filter(({ entity, isRoutine }, at) =>
      !isRoutine && (this.#counterparts[at]?.entity ?? entity) !== entity
    );
    for (const { entity } of [...dropped, ...respawned]) executor.perform({ op: "despawn", entity, quiet: true });
    for (const { entity, wasNotSpawned } of this.#allocations) {
      if (wasNotSpawned && entities.tableOf(entity)) executor.perform({ op: "despawn", entity, keepId: true });
    }
    if (this.#previous) executor.perform(() => core.removeDisabling(({ isAbandoned }) => isAbandoned));
    this.#previous = undefined;
    this.#counterparts = [];
  }

  /** A clone keeps its id in a reload, but is made afresh, so that it shows the edits to its original. */
  #recordClone(command: Command, entity: Entity): Command {
    const allocation = this.#byEntity.get(entity);
    if (!allocation) return command;
    allocation.matchKey = CLONE_KEY;
    if (!this.#previous || !this.#core.entities.tableOf(entity)) return command;
    this.#previous.#insertedValues.delete(entity);
    return { op: "all", commands: [{ op: "despawn", entity, keepId: true }, command] };
  }

  /** Returns the values to insert. A field keeps its current value, unless the edit changed what the set-up inserts. */
  #merge(entity: Entity, values: readonly Value[]): Value[] {
    const { storage, types, entities } = this.#core;
    const given = this.#insertedValues.get(entity) ?? new Map<string, Value>();
    this.#insertedValues.set(entity, given);
    return values.flatMap((value) => {
      const { schema, cells } = value;
      given.set(schema.id, value);
      const before = this.#previous && this.#previous.#insertedValues.get(entity)?.get(schema.id);
      if (!before || !entities.tableOf(entity)) return value;
      const present = storage.read(entity, types.of(schema));
      if (!present) return [];
      const merged = cells.map((cell, index) => isSame(cell, cellOf(before, schema, index)) ? present[index] : cell);
      return merged.every((cell, index) => isSame(cell, present[index])) ? [] : new Value(schema, merged);
    });
  }
}

function matchKeyOf(values: readonly Value[]): string {
  return values.map(({ schema, cells }) => schema.id + (cells[schema.indices.name ?? -1] ?? "")).sort().join();
}

/** Reads a field of the current schema, by name, from a value of the previous version. */
function cellOf({ schema: older, cells }: Value, schema: Schema, index: number): FieldCell | undefined {
  return cells[older.indices[schema.names[index]] ?? -1];
}

function isSame(a: FieldCell, b: FieldCell | undefined): boolean {
  return a === b || (typeof a === "object" && JSON.stringify(a) === JSON.stringify(b));
}

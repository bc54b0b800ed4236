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

/** One id that a set-up took. */
interface Allocation {
  readonly entity: Entity;
  /** What tells it from the others: its routine's label, or its components and their `name`s. */
  matchKey: string;
  isRoutine: boolean;
  /** Whether it outlived the set-up. */
  survived: boolean;
}

/**
 * What a mod's set-up and `"startup"` systems have spawned and inserted. When the mod is reloaded they run again, and
 * the last version's journal lets them take over its entities: an id stays the same, and so does each field that the
 * edit has not changed.
 */
export class SetupJournal {
  readonly #core: Core;
  readonly #allocations: Allocation[] = [];
  readonly #byEntity = new Map<Entity, Allocation>();
  /** The value that each entity was given of each type, by id. Resources are on the entity that holds them. */
  readonly #insertedValues = new Map<Entity, Map<string, Value>>();
  #previous: SetupJournal | undefined;
  /** For each id that this set-up is expected to take, its counterpart in the last. */
  #counterparts: readonly (Allocation | undefined)[] = [];
  #open = true;

  constructor(core: Core) {
    this.#core = core;
  }

  /** Pairs what the last version made with what a rehearsal of this one made. */
  inheritFrom(previous: SetupJournal, dryRun: SetupJournal): void {
    const { entities, routineEntities: residents } = this.#core;
    const unmatched = Map.groupBy(
      previous.#allocations.filter(({ survived: lasted }) => lasted),
      ({ matchKey: likeness }) => likeness,
    );
    this.#previous = previous;
    this.#counterparts = dryRun.#allocations.map(({ matchKey: likeness, survived: lasted }) =>
      lasted ? unmatched.get(likeness)?.shift() : undefined
    );
    for (const counterpart of this.#counterparts) {
      if (counterpart?.isRoutine && entities.tableOf(counterpart.entity)) residents.endAndKeepId(counterpart.entity);
    }
  }

  allocate(): Entity {
    if (!this.#open) return this.#core.allocate();
    const counterpart = this.#counterparts[this.#allocations.length]?.entity;
    const entity = counterpart && this.#core.entities.status(counterpart) !== "despawned"
      ? counterpart
      : this.#core.allocate();
    const allocation = { entity, matchKey: "", isRoutine: false, survived: false };
    this.#allocations.push(allocation);
    this.#byEntity.set(entity, allocation);
    return entity;
  }

  allocateMany(count: number): Entity[] {
    return this.#open
      ? Array.from({ length: Math.min(count, MAX_SLOTS) }, () => this.allocate())
      : this.#core.allocateMany(count);
  }

  /** Notes a command, and gives the one to carry out in its place. */
  record(command: Command): Command {
    if (!this.#open) return command;
    if (command.op === "batch") {
      return {
        op: "all",
        commands: splitBatch(command).map((single) => this.record(single)),
      };
    }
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

  /** Ends the set-up. What it no longer makes goes, and so again does what play had done away with. */
  close(): void {
    if (!this.#open) return;
    this.#open = false;
    const { entities, executor } = this.#core;
    for (const allocation of this.#allocations) allocation.survived = entities.status(allocation.entity) === "alive";
    const dropped = (this.#previous ? this.#previous.#allocations : []).filter(({ entity }) =>
      !this.#byEntity.has(entity)
    );
    const respawned = this.#allocations.filter(({ entity, isRoutine }, at) =>
      !isRoutine && (this.#counterparts[at]?.entity ?? entity) !== entity
    );
    for (const { entity } of [...dropped, ...respawned]) executor.perform({ op: "despawn", entity, quiet: true });
    this.#previous = undefined;
    this.#counterparts = [];
  }

  /** Of each field, the present value unless the edit has changed the one that is given. */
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

/** The cell that an older value has for a field of the present schema. */
function cellOf({ schema: older, cells }: Value, schema: Schema, index: number): FieldCell | undefined {
  return cells[older.indices[schema.names[index]] ?? -1];
}

function isSame(a: FieldCell, b: FieldCell | undefined): boolean {
  return a === b || (typeof a === "object" && JSON.stringify(a) === JSON.stringify(b));
}

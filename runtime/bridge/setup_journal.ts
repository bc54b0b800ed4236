import { type Cell, type Command, type Core, type Schema, singlesOf, SLOTS, Value } from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";

/** One id that a set-up took. */
interface Birth {
  readonly entity: Entity;
  /** What tells it from the others: its routine's label, or its components and their `name`s. */
  likeness: string;
  isRoutine: boolean;
  /** Whether it outlived the set-up. */
  lasted: boolean;
}

/**
 * What a mod's set-up and `"startup"` systems have spawned and inserted. When the mod is reloaded they run again, and
 * the last version's journal lets them take over its entities: an id stays the same, and so does each field that the
 * edit has not changed.
 */
export class SetupJournal {
  readonly #core: Core;
  readonly #births: Birth[] = [];
  readonly #byEntity = new Map<Entity, Birth>();
  /** The value that each entity was given of each type, by id. Resources are on the entity that holds them. */
  readonly #given = new Map<Entity, Map<string, Value>>();
  #previous: SetupJournal | undefined;
  /** For each id that this set-up is expected to take, its counterpart in the last. */
  #heirs: readonly (Birth | undefined)[] = [];
  #open = true;

  constructor(core: Core) {
    this.#core = core;
  }

  /** Pairs what the last version made with what a rehearsal of this one made. */
  succeed(previous: SetupJournal, rehearsal: SetupJournal): void {
    const { entities, residents } = this.#core;
    const waiting = Map.groupBy(previous.#births.filter(({ lasted }) => lasted), ({ likeness }) => likeness);
    this.#previous = previous;
    this.#heirs = rehearsal.#births.map(({ likeness, lasted }) => lasted ? waiting.get(likeness)?.shift() : undefined);
    for (const heir of this.#heirs) if (heir?.isRoutine && entities.tableOf(heir.entity)) residents.vacate(heir.entity);
  }

  allocate(): Entity {
    if (!this.#open) return this.#core.allocate();
    const heir = this.#heirs[this.#births.length]?.entity;
    const entity = heir && this.#core.entities.status(heir) !== "despawned" ? heir : this.#core.allocate();
    const birth = { entity, likeness: "", isRoutine: false, lasted: false };
    this.#births.push(birth);
    this.#byEntity.set(entity, birth);
    return entity;
  }

  allocateMany(count: number): Entity[] {
    return this.#open
      ? Array.from({ length: Math.min(count, SLOTS) }, () => this.allocate())
      : this.#core.allocateMany(count);
  }

  /** Notes a command, and gives the one to carry out in its place. */
  pass(command: Command): Command {
    if (!this.#open) return command;
    if (command.op === "batch") return { op: "all", commands: singlesOf(command).map((single) => this.pass(single)) };
    if (command.op === "insertResource") return { ...command, values: this.#merge(this.#core.holder, command.values) };
    const birth = "entity" in command ? this.#byEntity.get(command.entity) : undefined;
    if (birth && "routine" in command) Object.assign(birth, { likeness: command.routine.label, isRoutine: true });
    if (!birth || (command.op !== "spawn" && command.op !== "insert")) return command;
    birth.likeness ||= likenessOf(command.values);
    const values = this.#merge(birth.entity, command.values);
    const inherited = command.op === "spawn" && this.#core.entities.tableOf(birth.entity);
    return inherited ? { op: "insert", entity: birth.entity, values } : { ...command, values };
  }

  /** Ends the set-up. What it no longer makes goes, and so again does what play had done away with. */
  close(): void {
    if (!this.#open) return;
    this.#open = false;
    const { entities, executor } = this.#core;
    for (const birth of this.#births) birth.lasted = entities.status(birth.entity) === "alive";
    const dropped = (this.#previous ? this.#previous.#births : []).filter(({ entity }) => !this.#byEntity.has(entity));
    const revived = this.#births.filter(({ entity, isRoutine }, at) =>
      !isRoutine && (this.#heirs[at]?.entity ?? entity) !== entity
    );
    for (const { entity } of [...dropped, ...revived]) executor.perform({ op: "despawn", entity, quiet: true });
    this.#previous = undefined;
    this.#heirs = [];
  }

  /** Of each field, the present value unless the edit has changed the one that is given. */
  #merge(entity: Entity, values: readonly Value[]): Value[] {
    const { storage, types, entities } = this.#core;
    const given = this.#given.get(entity) ?? new Map<string, Value>();
    this.#given.set(entity, given);
    return values.flatMap((value) => {
      const { schema, cells } = value;
      given.set(schema.id, value);
      const before = this.#previous && this.#previous.#given.get(entity)?.get(schema.id);
      if (!before || !entities.tableOf(entity)) return value;
      const present = storage.read(entity, types.of(schema));
      if (!present) return [];
      const merged = cells.map((cell, index) => isSame(cell, cellOf(before, schema, index)) ? present[index] : cell);
      return merged.every((cell, index) => isSame(cell, present[index])) ? [] : new Value(schema, merged);
    });
  }
}

function likenessOf(values: readonly Value[]): string {
  return values.map(({ schema, cells }) => schema.id + (cells[schema.indices.name ?? -1] ?? "")).sort().join();
}

/** The cell that an older value has for a field of the present schema. */
function cellOf({ schema: older, cells }: Value, schema: Schema, index: number): Cell | undefined {
  return cells[older.indices[schema.names[index]] ?? -1];
}

function isSame(a: Cell, b: Cell | undefined): boolean {
  return a === b || (typeof a === "object" && JSON.stringify(a) === JSON.stringify(b));
}

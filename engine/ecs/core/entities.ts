/** Allocates and releases entity ids, and records each entity's table, row and owner. */
import { type Entity, type EntityStatus, MAX_SLOTS, notAliveError, SLOT_MASK } from "../entity.ts";
import { EcsError } from "../error.ts";
import type { Author, RunScope } from "./author.ts";
import type { Table } from "./table.ts";

/**
 * The largest id whose slot can be reused. A slot that runs out of generations is abandoned, so that a stale id stays
 * stale.
 */
const MAX_REUSABLE_ID = Number.MAX_SAFE_INTEGER - MAX_SLOTS;

/** What {@link Entities.save} keeps. */
export type EntitiesState = Pick<Entities, "ids" | "tables" | "rows" | "scopes" | "free" | "freeCount">;

/** Every array except `free` is indexed by slot. Slot 0 is never used. */
export class Entities {
  /** The id that is in each slot, or 0 if the slot is free. */
  ids: Float64Array = new Float64Array(64);
  rows: Int32Array = new Int32Array(64);
  /** Undefined while the entity is only allocated. Its length is the number of slots that have been used. */
  tables: (Table | undefined)[] = [undefined];
  /** The scope that allocated each entity. A free slot keeps its last scope, and may keep its last table too. */
  scopes: RunScope[];
  /** A stack of the next id of each free slot. The slot that was freed last is reused first. */
  free: Float64Array = new Float64Array(64);
  freeCount = 0;
  readonly #defaultScope: RunScope;
  /** Whether any slot has had a scope other than the default. Until one has, a batch need not look at scopes. */
  #hasOtherScopes = false;

  constructor(defaultScope: RunScope) {
    this.scopes = [this.#defaultScope = defaultScope];
  }

  allocate(scope: RunScope): Entity {
    this.#countNewEntities(scope.author, 1);
    const entity = (this.freeCount > 0 ? this.free[--this.freeCount] : this.#newSlot()) as Entity;
    const slot = entity & SLOT_MASK;
    this.ids[slot] = entity;
    this.tables[slot] = undefined;
    if (this.scopes[slot] !== scope) this.#setScope(slot, scope);
    return entity;
  }

  /** Allocates the same ids as `count` calls of `allocate` would. */
  allocateMany(scope: RunScope, count: number): Entity[] {
    this.#checkLimit(scope.author, count);
    const entities: Entity[] = [];
    while (entities.length < count) entities.push(this.allocate(scope));
    return entities;
  }

  /** Like `allocateMany`, but also appends the entities to a table. The caller must fill in their data. */
  allocateInto(table: Table, scope: RunScope, count: number): Entity[] {
    this.#countNewEntities(scope.author, count);
    table.reserve(count);
    this.#addFreeSlots(count - this.freeCount);
    const first = table.count;
    const column = table.entities;
    const entities = new Array<Entity>(count);
    const { ids, rows, tables, free, freeCount } = this;
    for (let i = 0; i < count; i++) {
      const entity = entities[i] = column[first + i] = free[freeCount - 1 - i] as Entity;
      const slot = entity & SLOT_MASK;
      ids[slot] = entity;
      rows[slot] = first + i;
      if (tables[slot] !== table) tables[slot] = table;
    }
    if (this.#hasOtherScopes || scope !== this.#defaultScope) {
      for (const entity of entities) {
        this.#setScope(entity & SLOT_MASK, scope);
      }
    }
    this.freeCount -= count;
    table.extend(count);
    return entities;
  }

  /** Releases the id of an entity that has no row. */
  release(entity: Entity): void {
    const slot = entity & SLOT_MASK;
    this.scopes[slot].author.entities--;
    this.ids[slot] = 0;
    if (entity <= MAX_REUSABLE_ID) this.free[this.freeCount++] = entity + MAX_SLOTS;
  }

  /** Releases the ids of all of a table's entities, in row order. The caller must clear the table. */
  releaseAll({ entities, count }: Table): void {
    const { ids, scopes, free } = this;
    let { freeCount } = this;
    for (let row = 0; row < count; row++) {
      const entity = entities[row];
      ids[entity & SLOT_MASK] = 0;
      if (entity <= MAX_REUSABLE_ID) free[freeCount++] = entity + MAX_SLOTS;
    }
    this.freeCount = freeCount;
    if (!this.#hasOtherScopes) this.#defaultScope.author.entities -= count;
    else for (let row = 0; row < count; row++) scopes[entities[row] & SLOT_MASK].author.entities--;
  }

  status(entity: Entity): EntityStatus {
    const slot = entity & SLOT_MASK;
    return !this.#isCurrentId(slot, entity) ? "despawned" : this.tables[slot] ? "alive" : "not-spawned";
  }

  /** The entity's table, if it is alive. */
  tableOf(entity: Entity): Table | undefined {
    const slot = entity & SLOT_MASK;
    return slot < this.tables.length && this.ids[slot] === entity ? this.tables[slot] : undefined;
  }

  /** The row of an entity that is alive. */
  rowOf(entity: Entity): number {
    return this.rows[entity & SLOT_MASK];
  }

  scopeOf(entity: Entity): RunScope | undefined {
    const slot = entity & SLOT_MASK;
    return this.#isCurrentId(slot, entity) ? this.scopes[slot] : undefined;
  }

  /**
   * Records the routine that spawns an allocated id, which may not be the routine that allocated it. The id keeps its
   * author and credit, so another author's routine is not recorded.
   */
  setSpawner(entity: Entity, spawner: RunScope): void {
    const slot = entity & SLOT_MASK;
    const scope = this.scopes[slot];
    if (scope === spawner || scope.author !== spawner.author) return;
    this.#setScope(slot, { ...scope, routine: spawner.routine });
  }

  /** The error for an action on an entity that has been found not to be alive. */
  notAliveError(action: string, entity: Entity): EcsError {
    return notAliveError(action, entity, this.status(entity) as Exclude<EntityStatus, "alive">);
  }

  /** The author's entities, spawned or not. */
  of(author: Author): Entity[] {
    return [...this.ids.filter((id, slot) => id !== 0 && this.scopes[slot].author === author)] as Entity[];
  }

  save(): EntitiesState {
    return copy(this);
  }

  load(state: EntitiesState): void {
    this.#adjustAuthorCounts(-1);
    Object.assign(this, copy(state));
    this.#adjustAuthorCounts(1);
  }

  #isCurrentId(slot: number, entity: Entity): boolean {
    return slot < this.ids.length && this.ids[slot] === entity && slot !== 0;
  }

  #setScope(slot: number, scope: RunScope): void {
    this.scopes[slot] = scope;
    this.#hasOtherScopes ||= scope !== this.#defaultScope;
  }

  #adjustAuthorCounts(change: number): void {
    this.scopes.forEach((scope, slot) => this.ids[slot] !== 0 && (scope.author.entities += change));
  }

  #countNewEntities(author: Author, count: number): void {
    this.#checkLimit(author, count);
    author.entities += count;
  }

  #checkLimit(author: Author, count: number): void {
    const limit = author.supervisor ? author.supervisor.limits.entities : MAX_SLOTS - 1;
    if (author.entities + count > limit || count > this.freeCount + MAX_SLOTS - this.tables.length) {
      throwLimitError(author, limit);
    }
  }

  /**
   * Adds new slots at the bottom of the free stack, so that they are used in the same order as `allocate` would use
   * them.
   */
  #addFreeSlots(more: number): void {
    if (more <= 0) return;
    const slots = Array.from({ length: more }, () => this.#newSlot());
    this.free.copyWithin(more, 0, this.freeCount).set(slots.reverse());
    this.freeCount += more;
  }

  #newSlot(): number {
    const slot = this.tables.push(undefined) - 1;
    this.scopes.push(this.#defaultScope);
    if (slot === this.ids.length) {
      this.ids = doubled(this.ids);
      this.rows = doubled(this.rows);
      this.free = doubled(this.free);
    }
    return slot;
  }
}

function throwLimitError({ supervisor }: Author, limit: number): never {
  const reason = `it reached the limit of ${limit.toLocaleString("en-US")} live entities`;
  supervisor?.reportLimitExceeded(reason);
  throw new EcsError("limit", `Cannot spawn another entity: ${reason}`);
}

function doubled<A extends Float64Array | Int32Array>(array: A): A {
  const longer = new (array.constructor as new (length: number) => A)(2 * array.length);
  longer.set(array);
  return longer;
}

function copy({ ids, tables, rows, scopes, free, freeCount }: EntitiesState): EntitiesState {
  return {
    ids: ids.slice(),
    tables: tables.slice(),
    rows: rows.slice(),
    scopes: scopes.slice(),
    free: free.slice(),
    freeCount,
  };
}

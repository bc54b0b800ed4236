import { type Entity, type EntityStatus, notAlive, SLOT_MASK, SLOTS } from "../entity.ts";
import { EcsError } from "../error.ts";
import type { Author, Scope } from "./author.ts";
import type { Table } from "./table.ts";

/** What {@link Entities.save} keeps. */
export type EntitiesState = Pick<Entities, "ids" | "tables" | "rows" | "scopes" | "free">;

/** Which ids are in use, and where each entity's row is. All is indexed by slot, and slot 0 stays empty. */
export class Entities {
  /** The id that holds each slot, or 0. */
  ids: number[] = [0];
  /** Undefined until the entity is spawned. */
  tables: (Table | undefined)[] = [undefined];
  rows: number[] = [0];
  scopes: (Scope | undefined)[] = [undefined];
  /** The next id of each vacant slot. The last to be vacated is the first to be reused. */
  free: number[] = [];

  allocate(scope: Scope): Entity {
    const { author } = scope;
    const limit = author.supervisor?.limits.entities ?? SLOTS - 1;
    if (author.entities >= limit || (this.free.length === 0 && this.ids.length === SLOTS)) {
      const reason = `it reached the limit of ${limit.toLocaleString("en-US")} live entities`;
      author.supervisor?.exceeded(reason);
      throw new EcsError("limit", `Cannot spawn another entity: ${reason}`);
    }
    const entity = (this.free.pop() ?? this.ids.length) as Entity;
    const slot = entity & SLOT_MASK;
    this.ids[slot] = entity;
    this.tables[slot] = undefined;
    this.rows[slot] = 0;
    this.scopes[slot] = scope;
    author.entities++;
    return entity;
  }

  release(entity: Entity): void {
    const slot = entity & SLOT_MASK;
    this.scopes[slot]!.author.entities--;
    this.ids[slot] = 0;
    this.tables[slot] = this.scopes[slot] = undefined;
    // A slot whose generations have run out is never used again, so that a stale id stays stale.
    if (entity <= Number.MAX_SAFE_INTEGER - SLOTS) this.free.push(entity + SLOTS);
  }

  status(entity: Entity): EntityStatus {
    const slot = entity & SLOT_MASK;
    return this.ids[slot] !== entity ? "despawned" : this.tables[slot] ? "alive" : "not-spawned";
  }

  /** The entity's table, if it is alive. */
  tableOf(entity: Entity): Table | undefined {
    const slot = entity & SLOT_MASK;
    return this.ids[slot] === entity ? this.tables[slot] : undefined;
  }

  /** The row of an entity that is alive. */
  rowOf(entity: Entity): number {
    return this.rows[entity & SLOT_MASK];
  }

  scopeOf(entity: Entity): Scope | undefined {
    const slot = entity & SLOT_MASK;
    return this.ids[slot] === entity ? this.scopes[slot] : undefined;
  }

  /** The error for an action on an entity that has been found not to be alive. */
  refusal(action: string, entity: Entity): EcsError {
    return notAlive(action, entity, this.status(entity) as Exclude<EntityStatus, "alive">);
  }

  /** The author's entities, spawned or not. */
  of(author: Author): Entity[] {
    return this.ids.filter((_, slot) => this.scopes[slot]?.author === author) as Entity[];
  }

  save(): EntitiesState {
    return copy(this);
  }

  load(state: EntitiesState): void {
    for (const scope of this.scopes) if (scope) scope.author.entities--;
    Object.assign(this, copy(state));
    for (const scope of this.scopes) if (scope) scope.author.entities++;
  }
}

function copy({ ids, tables, rows, scopes, free }: EntitiesState): EntitiesState {
  return { ids: ids.slice(), tables: tables.slice(), rows: rows.slice(), scopes: scopes.slice(), free: free.slice() };
}

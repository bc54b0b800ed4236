import type { Author, FieldCell, TypeInfo } from "../../ecs/internal.ts";
import type { Entity } from "../../ecs/mod.ts";

/** The `field` of an alteration that added or removed its whole component. */
export const WHOLE_COMPONENT = -1;

/** A field's cell or, for a whole component, its cells. A component that is absent has none. */
export type StoredValue = FieldCell | undefined;

/** One mod's change to one field or component, and what was there before. */
export interface ModChange {
  readonly author: Author;
  readonly info: TypeInfo;
  readonly field: number;
  readonly before: StoredValue;
}

/**
 * What mods have changed on entities that are not theirs. Changes to one field lie on top of one another, at most one
 * for each mod, so that any of them can be taken out and leave the rest as if it had never been made.
 */
export class ModChangeLog {
  /** Oldest first. A list is never changed in place, so copies can share it. */
  #byEntity = new Map<Entity, readonly ModChange[]>();

  get size(): number {
    return this.#byEntity.size;
  }

  /** Notes that the alteration is about to leave `after`. */
  record(entity: Entity, change: ModChange, after: StoredValue): void {
    const all = this.#byEntity.get(entity) ?? [];
    const sameField = all.filter((other) => overlaps(other, change));
    const own = sameField.find(({ author }) => author === change.author);
    if (!own) this.#set(entity, [...all, change]);
    else if (own !== sameField.at(-1)) this.#set(entity, [...without(all, own), change]);
    else if (own.before === after) this.#set(entity, without(all, own));
  }

  /** Drops the changes to a component, which has been replaced or removed for good. */
  forget(entity: Entity, info: TypeInfo): void {
    const all = this.#byEntity.get(entity);
    if (all) this.#set(entity, all.filter((change) => change.info !== info));
  }

  /** Takes out a mod's changes, and returns those that no other mod has overwritten, newest first on each entity. */
  removeChangesBy(author: Author): [Entity, ModChange][] {
    const toUndo: [Entity, ModChange][] = [];
    for (const [entity, all] of this.#byEntity) {
      let rest = all;
      for (const own of all.filter((change) => change.author === author).reverse()) {
        if (rest.findLast((other) => overlaps(other, own)) === own) toUndo.push([entity, own]);
        rest = without(rest, own);
      }
      this.#set(entity, rest);
    }
    return toUndo;
  }

  /** Drops the entities that are gone. */
  prune(isAlive: (entity: Entity) => boolean): void {
    for (const entity of this.#byEntity.keys()) if (!isAlive(entity)) this.#byEntity.delete(entity);
  }

  /** Returns the function that puts the ledger back as it is now. */
  capture(): () => void {
    const copy = new Map(this.#byEntity);
    return () => this.#byEntity = new Map(copy);
  }

  #set(entity: Entity, all: readonly ModChange[]): void {
    if (all.length > 0) this.#byEntity.set(entity, all);
    else this.#byEntity.delete(entity);
  }
}

function overlaps(a: ModChange, b: ModChange): boolean {
  return a.info === b.info && a.field === b.field;
}

/** The change that lay on top of the one taken out now lies on what was under it. */
function without(all: readonly ModChange[], gone: ModChange): ModChange[] {
  const above = all.slice(all.indexOf(gone) + 1).find((other) => overlaps(other, gone));
  return all.flatMap((each) => each === gone ? [] : each === above ? { ...each, before: gone.before } : each);
}

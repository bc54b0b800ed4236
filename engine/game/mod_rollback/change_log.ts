/** A log of the changes that mods have made to entities that are not theirs, from which one mod's can be removed. */
import type { Author, FieldCell, TypeInfo } from "../../ecs/internal.ts";
import type { Entity } from "../../ecs/mod.ts";

/** The `field` of a change that added or removed a whole component. */
export const WHOLE_COMPONENT = -1;

/** One field's value, or all the values of a whole component. It is undefined for a component that is absent. */
export type StoredValue = FieldCell | undefined;

/** One mod's change to one field or component, and the value from before it. */
export interface ModChange {
  readonly author: Author;
  readonly info: TypeInfo;
  readonly field: number;
  readonly before: StoredValue;
}

/**
 * The changes to one field form a stack, with at most one entry for each mod. Any entry can be removed, which leaves
 * the others as if that change had never been made.
 */
export class ModChangeLog {
  /** Oldest first. A list is never changed in place, so copies can share it. */
  #byEntity = new Map<Entity, readonly ModChange[]>();

  get size(): number {
    return this.#byEntity.size;
  }

  /** Records a change that is about to set the value to `after`. */
  record(entity: Entity, change: ModChange, after: StoredValue): void {
    const all = this.#byEntity.get(entity) ?? [];
    const sameField = all.filter((other) => overlaps(other, change));
    const own = sameField.find(({ author }) => author === change.author);
    if (!own) this.#set(entity, [...all, change]);
    else if (own !== sameField.at(-1)) this.#set(entity, [...without(all, own), change]);
    else if (own.before === after) this.#set(entity, without(all, own));
  }

  /** Drops the changes to a component that has been permanently replaced or removed. */
  forget(entity: Entity, info: TypeInfo): void {
    const all = this.#byEntity.get(entity);
    if (all) this.#set(entity, all.filter((change) => change.info !== info));
  }

  /** Removes a mod's changes. Returns those that no other mod has overwritten, newest first for each entity. */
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

  /** Drops the changes to entities that no longer exist. */
  prune(isAlive: (entity: Entity) => boolean): void {
    for (const entity of this.#byEntity.keys()) if (!isAlive(entity)) this.#byEntity.delete(entity);
  }

  /** Returns a function that restores the log to its current state. */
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

/** Removes a change. The next change to the same field inherits its `before` value. */
function without(all: readonly ModChange[], gone: ModChange): ModChange[] {
  const above = all.slice(all.indexOf(gone) + 1).find((other) => overlaps(other, gone));
  return all.flatMap((each) => each === gone ? [] : each === above ? { ...each, before: gone.before } : each);
}

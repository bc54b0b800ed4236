/** Looks up a value that an entity gets from itself or from its nearest ancestor, such as the hazard that it is part of. */
import type { Core, TypeInfo } from "../ecs/internal.ts";
import { ChildOf, type Entity } from "../ecs/mod.ts";

/**
 * It visits each entity only once, so the work is in proportion to the number of entities however deep their tree is.
 * Make a new one whenever the world may have changed.
 */
export class InheritedValues<T> {
  readonly #core: Core;
  readonly #childOf: TypeInfo;
  readonly #ownValue: (entity: Entity) => T | undefined;
  readonly #known = new Map<Entity, T | null>();

  /** `ownValue` returns undefined for an entity that takes its parent's value. */
  constructor(core: Core, ownValue: (entity: Entity) => T | undefined) {
    this.#core = core;
    this.#childOf = core.types.of(ChildOf.schema);
    this.#ownValue = ownValue;
  }

  /** The entity's own value, or else the one that it inherits. */
  of(entity: Entity): T | null {
    return this.#ownValue(entity) ?? this.above(entity);
  }

  /** The value of the entity's nearest ancestor that has one. */
  above(entity: Entity): T | null {
    const path: Entity[] = [];
    let value: T | null | undefined;
    for (let each = this.#parentOf(entity); each && value === undefined; each = this.#parentOf(each)) {
      value = this.#known.get(each);
      if (value !== undefined) break;
      // Marking it now ends the walk if the parents form a cycle.
      this.#known.set(each, null);
      path.push(each);
      value = this.#ownValue(each);
    }
    if (value === undefined || value === null) return null;
    for (const each of path) this.#known.set(each, value);
    return value;
  }

  #parentOf(entity: Entity): Entity | undefined {
    return this.#core.storage.readCell(entity, this.#childOf, 0) as Entity | undefined;
  }
}

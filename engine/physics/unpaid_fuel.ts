/** Adds up the fuel for work that cannot be skipped, such as indexing, by the author of the entities that cause it. */
import type { Author, Core } from "../ecs/internal.ts";
import type { Entity } from "../ecs/mod.ts";

/** Loops add to this cheaply. Whoever needed their work then calls `collect`, and decides who pays. */
export class UnpaidFuel {
  /** Indexed like `Core.authors`. */
  readonly #fuel: number[] = [0];
  readonly #core: Core;
  #lastIndex = 0;
  #isEmpty = true;

  constructor(core: Core) {
    this.#core = core;
  }

  /** The index in `Core.authors` of a living entity's author. */
  authorIndexOf(entity: Entity): number {
    const { authors, entities } = this.#core;
    if (authors.length === 1) return 0;
    const { author } = entities.scopeOf(entity)!;
    return authors[this.#lastIndex] === author ? this.#lastIndex : this.#lastIndex = authors.indexOf(author);
  }

  add(authorIndex: number, fuel: number): void {
    while (this.#fuel.length <= authorIndex) this.#fuel.push(0);
    this.#fuel[authorIndex] += fuel;
    this.#isEmpty = false;
  }

  /** Adds the same fuel for each of the first `count` entities. */
  addRows(entities: ArrayLike<Entity>, count: number, fuel: number): void {
    if (this.#core.authors.length === 1) return this.add(0, count * fuel);
    for (let i = 0; i < count; i++) this.add(this.authorIndexOf(entities[i]), fuel);
  }

  /** Calls `pay` for each author that has any fuel here, and resets the amounts. `pay` must not throw. */
  collect(pay: (author: Author, fuel: number) => void): void {
    if (this.#isEmpty) return;
    this.#isEmpty = true;
    for (let index = 0; index < this.#fuel.length; index++) {
      const fuel = this.#fuel[index];
      this.#fuel[index] = 0;
      if (fuel > 0) pay(this.#core.authors[index], fuel);
    }
  }
}

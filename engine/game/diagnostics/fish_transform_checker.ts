/** Warns of a fish that a mod has scaled or rotated. That changes its hurt box, but not how it is drawn or moves. */
import { type Core, coreOf, type FieldCell, QueryState, type RunScope, type TypeInfo } from "../../ecs/internal.ts";
import type { Entity } from "../../ecs/mod.ts";
import { Transform } from "../../physics/components.ts";
import { Seat } from "../fish/components.ts";
import { rosterOf } from "../fish/roster.ts";
import type { GameContext } from "../game_context.ts";

const CHECK_PERIOD = 10;
const MESSAGE = "a fish's Transform is scaled or rotated. That changes its hurt box, but not how it is drawn or how " +
  "it meets terrain. Scale or rotate a child with a Sprite instead";

/** It polls the fish, since watching every write of `Transform` would slow down all mods. */
export class FishTransformChecker {
  readonly #game: GameContext;
  readonly #core: Core;
  #hasWarned = false;
  /** The routine that last inserted a scaled or rotated `Transform` on a fish. */
  #inserter: RunScope | undefined;

  constructor(game: GameContext) {
    this.#game = game;
    this.#core = coreOf(game.world);
    this.#core.snapshotHooks.push(() => {
      const [hasWarned, inserter] = [this.#hasWarned, this.#inserter];
      return () => [this.#hasWarned, this.#inserter] = [hasWarned, inserter];
    });
  }

  /** Call this before a component is inserted. */
  noteInsert(entity: Entity, { schema }: TypeInfo, cells: readonly FieldCell[]): void {
    const { scope } = this.#core;
    if (schema.id !== Transform.id || !this.#game.world.has(entity, Seat)) return;
    if (isDistorted((field) => cells[schema.indices[field]!] as number)) this.#inserter = scope;
  }

  check(): void {
    const { world, warn } = this.#game;
    if (this.#hasWarned || world.time.tick % CHECK_PERIOD !== 0) return;
    const fish = rosterOf(world).find((entity) => {
      const at = world.get(entity, Transform);
      return at && isDistorted((field) => at[field]);
    });
    if (fish === undefined) return;
    // A program that embeds the game may do as it likes.
    if (this.#inserter && !this.#inserter.author.supervisor) return;
    this.#hasWarned = true;
    const suspects = this.#inserter ? [this.#inserter] : this.#writersOf(fish);
    const authors = new Set(suspects.map(({ author }) => author));
    if (authors.size !== 1) return warn(`Because of a mod, ${MESSAGE}.`);
    this.#core.errors.warnOnce(suspects.length === 1 ? suspects[0] : suspects[0].author.scope, MESSAGE, MESSAGE);
  }

  /** The mods' routines that have a query through which they can write this entity's `Transform`. */
  #writersOf(entity: Entity): RunScope[] {
    const canWrite = (spec: QueryState["spec"]): boolean =>
      spec.data.some(({ term, schema }) => term === "write" && schema.id === Transform.id) &&
      new QueryState(this.#core, spec).find(entity) >= 0;
    return [...this.#core.instances]
      .filter(({ scope, routine }) => scope.author.supervisor && routine.queries.some(canWrite))
      .map(({ scope }) => scope);
  }
}

/** Mirroring does not count, since a hurt box is symmetrical. */
function isDistorted(read: (field: "rotation" | "scaleX" | "scaleY") => number): boolean {
  return read("rotation") !== 0 || Math.abs(read("scaleX")) !== 1 || read("scaleY") !== 1;
}

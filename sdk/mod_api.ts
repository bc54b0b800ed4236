import type { Entity, NoFields, QueryDeclarations, ResourceDeclarations, WorldAccess } from "../engine/ecs/mod.ts";
import type { GameServices } from "../engine/game/services.ts";
import { addEnvironmentalWeapon, addFixture, addHeldWeapon } from "./items.ts";
import type { EnvironmentalWeapon, Fixture, HeldWeapon } from "./items_definitions.ts";

const FROM_WORLD = [
  "addSystem",
  "addObserver",
  "registerSystem",
  "register",
  "insertResource",
  "setErrorHandler",
  "spawn",
  "queue",
  "startCoroutine",
] as const;

/** What a mod adds itself to the game with, at the start of each round. */
export interface Mod extends Pick<WorldAccess<GameServices>, (typeof FROM_WORLD)[number]> {
  /** The id in its `mod.json`. */
  readonly id: string;
  /** Adds an item that works once, and summons something. Returns the entity of its definition. */
  addEnvironmentalWeapon<Q extends QueryDeclarations = NoFields, R extends ResourceDeclarations = NoFields>(
    weapon: EnvironmentalWeapon<Q, R>,
  ): Entity;
  /** Adds an item that is fired from the hand. Returns the entity of its definition. */
  addHeldWeapon<Q extends QueryDeclarations = NoFields, R extends ResourceDeclarations = NoFields>(
    weapon: HeldWeapon<Q, R>,
  ): Entity;
  /** Adds something that stands wherever a map names it. Returns the entity of its definition. */
  addFixture<Q extends QueryDeclarations = NoFields, R extends ResourceDeclarations = NoFields>(
    fixture: Fixture<Q, R>,
  ): Entity;
}

/** The `mod` that is given to the callback of `defineMod`. */
export function createMod(world: WorldAccess<GameServices>, id: string): Mod {
  const methods = Object.fromEntries(FROM_WORLD.map((name) => [name, world[name].bind(world)]));
  const taken = new Set<string>();
  return {
    ...methods as Pick<Mod, (typeof FROM_WORLD)[number]>,
    id,
    addEnvironmentalWeapon: (weapon) => addEnvironmentalWeapon(world, taken, weapon),
    addHeldWeapon: (weapon) => addHeldWeapon(world, taken, weapon),
    addFixture: (fixture) => addFixture(world, taken, fixture),
  };
}

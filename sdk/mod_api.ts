import type { QueryDeclarations, ResourceDeclarations } from "../engine/ecs/internal.ts";
import type { Entity, NoFields, WorldAccess } from "../engine/ecs/mod.ts";
import type { GameServices } from "../engine/game/services.ts";
import { addEnvironmentalWeapon, addFixture, addHeldWeapon } from "./items.ts";
import type { EnvironmentalWeapon, Fixture, HeldWeapon } from "./item_definitions.ts";
import { createSettingsAndStorage, type SettingsAndStorage } from "./settings_and_storage.ts";

/** What a mod adds itself to the game with, at the start of each round: the world itself, and a little more. */
export interface Mod extends WorldAccess<GameServices>, SettingsAndStorage {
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

/** Turns the `world` of a mod's set-up, which no other code shares, into its `mod`. */
export function createMod(world: WorldAccess<GameServices>, id: string): Mod {
  const usedNames = new Set<string>();
  const additions: Omit<Mod, keyof WorldAccess> = {
    ...createSettingsAndStorage(),
    id,
    addEnvironmentalWeapon: (weapon) => addEnvironmentalWeapon(world, usedNames, weapon),
    addHeldWeapon: (weapon) => addHeldWeapon(world, usedNames, weapon),
    addFixture: (fixture) => addFixture(world, usedNames, fixture),
  };
  return Object.assign(world, additions);
}

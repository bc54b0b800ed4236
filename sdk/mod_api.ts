/** `Mod`, the object that a mod's set-up callback receives. */
import type { QueryDeclarations, ResourceDeclarations } from "../engine/ecs/internal.ts";
import type { Entity, NoFields, WorldAccess } from "../engine/ecs/mod.ts";
import type { GameServices } from "../engine/game/services.ts";
import { addEnvironmentalWeapon, addFixture, addHeldWeapon } from "./items.ts";
import type { EnvironmentalWeapon, Fixture, HeldWeapon } from "./item_definitions.ts";
import { createSettingsAndStorage, type SettingsAndStorage } from "./settings_and_storage.ts";

/** The argument of a mod's set-up callback: world access, settings, storage, and weapon and fixture registration. */
export interface Mod extends WorldAccess<GameServices>, SettingsAndStorage {
  /** The id in its `mod.json`. */
  readonly id: string;
  /**
   * Adds a single-use item that summons something into the arena. Returns the entity of its definition.
   *
   * @example
   * ```ts
   * mod.addEnvironmentalWeapon({
   *   name: "anchors",
   *   title: "Anchor drop",
   *   icon: "anchor.svg",
   *   *summon({ commands, map, owner, random }) {
   *     for (let i = 0; i < 3; i++) {
   *       commands.spawn(
   *         Transform({ x: random.range(0, map.width), y: -40 }),
   *         Velocity({ y: 400 }),
   *         Sprite({ image: "anchor.svg" }),
   *         Collider.rectangle(40, 48),
   *         Hazard({ owner }),
   *         Lifetime({ seconds: 4 }),
   *       );
   *       yield seconds(0.3);
   *     }
   *   },
   * });
   * ```
   */
  addEnvironmentalWeapon<Q extends QueryDeclarations = NoFields, R extends ResourceDeclarations = NoFields>(
    weapon: EnvironmentalWeapon<Q, R>,
  ): Entity;
  /**
   * Adds an item that is fired from the hand. Returns the entity of its definition.
   *
   * @example
   * ```ts
   * mod.addHeldWeapon({
   *   name: "pistol",
   *   title: "Pistol",
   *   icon: "pistol.svg",
   *   ammo: 6,
   *   cooldown: 0.4,
   *   fire({ commands, muzzle, facing, owner }) {
   *     commands.spawn(
   *       Transform(muzzle),
   *       Velocity({ x: 900 * facing }),
   *       Sprite({ image: "bullet.svg" }),
   *       Collider.circle(3),
   *       Hazard({ owner }),
   *       Projectile(),
   *       Lifetime({ seconds: 2 }),
   *     );
   *   },
   * });
   * ```
   */
  addHeldWeapon<Q extends QueryDeclarations = NoFields, R extends ResourceDeclarations = NoFields>(
    weapon: HeldWeapon<Q, R>,
  ): Entity;
  /**
   * Adds an object that is placed wherever a map names it. Returns the entity of its definition.
   *
   * @example
   * ```ts
   * mod.addFixture({
   *   name: "urchin",
   *   place({ commands, at }) {
   *     commands.spawn(Transform(at), Sprite({ image: "urchin.svg" }), Collider.circle(12), Hazard());
   *   },
   * });
   * ```
   */
  addFixture<Q extends QueryDeclarations = NoFields, R extends ResourceDeclarations = NoFields>(
    fixture: Fixture<Q, R>,
  ): Entity;
}

/**
 * Adds the members of `Mod` to the set-up's `world` object. No other code shares that object, so it is safe to change.
 */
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

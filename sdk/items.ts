/**
 * Implements `addEnvironmentalWeapon`, `addHeldWeapon` and `addFixture`. Each validates a definition and spawns an
 * entity that describes it.
 */
import { describe, type QueryDeclarations, type ResourceDeclarations } from "../engine/ecs/internal.ts";
import {
  type Bundle,
  EcsError,
  type Entity,
  type SystemId,
  type Waiting,
  type WorldAccess,
} from "../engine/ecs/mod.ts";
import { BotHints, FixtureKind, ItemKind, Weapon } from "../engine/game/items/components.ts";
import type { GameServices } from "../engine/game/services.ts";
import { checkOptions, ENVIRONMENTAL_WEAPON, FIXTURE, HELD_WEAPON, type OptionRules } from "./item_validation.ts";
import type { EnvironmentalWeapon, Fixture, HeldWeapon, ItemDefinition, NamedDefinition } from "./item_definitions.ts";

type ModWorld = WorldAccess<GameServices>;
type Queries = QueryDeclarations;
type Resources = ResourceDeclarations;

/** The keys that the game adds to a callback's context. A query or resource may not use one as its name. */
const RESERVED_CONTEXT_KEYS = ["owner", "item", "at", "muzzle", "facing"];
const BOT_RANGES = { shoot: 400, melee: 60, lob: 300, place: 200, summon: 100_000, steer: 100_000 };

/** Spawns the definition of an environmental weapon. `usedNames` holds the mod's weapon and fixture names so far. */
export function addEnvironmentalWeapon<Q extends Queries, R extends Resources>(
  world: ModWorld,
  usedNames: Set<string>,
  weapon: EnvironmentalWeapon<Q, R>,
): Entity {
  validateDefinition("weapon", weapon, ENVIRONMENTAL_WEAPON, usedNames);
  const use = registerCallback(world, weapon, weapon.summon);
  return world.spawn(itemComponents(weapon, "summon"), Weapon({ use, environmental: true }));
}

/** Spawns the definition of a held weapon. */
export function addHeldWeapon<Q extends Queries, R extends Resources>(
  world: ModWorld,
  usedNames: Set<string>,
  weapon: HeldWeapon<Q, R>,
): Entity {
  validateDefinition("weapon", weapon, HELD_WEAPON, usedNames);
  const { ammo, consumed, cooldown, automatic, recoil, swing, size } = weapon;
  const { x: muzzleX, y: muzzleY } = weapon.muzzle ?? { x: (size?.width ?? ItemKind.fields.width.initial) / 2, y: 0 };
  const use = registerCallback(world, weapon, weapon.fire);
  const firing = Weapon({ use, ammo, consumed, cooldown, automatic, recoil, muzzleX, muzzleY, swing });
  return world.spawn(itemComponents(weapon, "shoot"), firing);
}

/** Spawns the definition of a fixture. */
export function addFixture<Q extends Queries, R extends Resources>(
  world: ModWorld,
  usedNames: Set<string>,
  fixture: Fixture<Q, R>,
): Entity {
  validateDefinition("fixture", fixture, FIXTURE, usedNames);
  const { name, aliases } = fixture;
  return world.spawn(FixtureKind({ name, aliases, place: registerCallback(world, fixture, fixture.place) }));
}

function validateDefinition(
  what: string,
  definition: NamedDefinition<Queries, Resources>,
  options: OptionRules,
  usedNames: Set<string>,
): void {
  const action = `add ${what} ${describe(definition?.name)}`;
  checkOptions(action, definition, options);
  const { name, queries, resources } = definition;
  const nameError = (why: string): EcsError => new EcsError("invalid", `Cannot ${action}: ${why}. Choose another name`);
  const clash = Object.keys({ ...queries, ...resources }).find((key) => RESERVED_CONTEXT_KEYS.includes(key));
  if (clash) throw nameError(`its context already has "${clash}"`);
  if (usedNames.has(name)) throw nameError("the mod already has a weapon or fixture of that name");
  usedNames.add(name);
}

function itemComponents(item: ItemDefinition<Queries, Resources>, defaultUse: keyof typeof BOT_RANGES): Bundle {
  const { name, aliases, title, icon, image, frames, fps, size, grip, thrown, bot } = item;
  const handling = {
    gripX: grip?.x,
    gripY: grip?.y,
    throwX: thrown?.x,
    throwY: thrown?.y,
    killsAbove: thrown?.killsAbove,
  };
  const use = bot?.use ?? defaultUse;
  return [
    ItemKind({ name, aliases, title, icon, image, frames, fps, ...size, ...handling }),
    BotHints({ use, range: bot?.range ?? BOT_RANGES[use], minRange: bot?.minRange }),
  ];
}

/** Registers a one-shot system that starts the callback as a new coroutine, so that any number of uses can overlap. */
function registerCallback(
  world: ModWorld,
  definition: NamedDefinition<Queries, Resources>,
  callback: (context: never) => Waiting | void,
): SystemId<object, void> {
  const { name, queries, resources } = definition;
  // Register a throwaway system, so that an invalid query or resource fails now and not at the first shot.
  world.entity(world.registerSystem({ name, queries, resources, run(): void {} })).despawn();
  return world.registerSystem({
    name,
    credit: name,
    run({ commands }, details: object): void {
      commands.startCoroutine({
        name,
        queries,
        resources,
        *run(context): Waiting {
          const steps = callback.call(definition, Object.assign(context, details) as never);
          return typeof steps === "object" && typeof steps?.next === "function" ? yield* steps : steps as void;
        },
      });
    },
  });
}

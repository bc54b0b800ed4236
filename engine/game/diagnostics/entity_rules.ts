/** The table of ways in which a mod can put one of the game's components where it has no effect. */
import { type AnyType, type Author, coreOf } from "../../ecs/internal.ts";
import { ChildOf, Disabled, type Entity } from "../../ecs/mod.ts";
import {
  Body,
  Collider,
  CollisionLayers,
  ContactEnded,
  Contacts,
  ContactStarted,
  Layer,
  Transform,
  Velocity,
} from "../../physics/components.ts";
import { Explosion, Explosive, Hazard, Hit, Lifetime, Projectile } from "../combat/components.ts";
import { Agility, Controls, Fish, PlayerKilled, Seat, Shield, Steered } from "../fish/components.ts";
import type { GameWorld } from "../game_context.ts";
import { idOf } from "../items/catalogue.ts";
import { BotHints, HeldBy, Item, ItemKind, Launcher, Weapon } from "../items/components.ts";
import { Animation, Sprite } from "../presentation/components.ts";
import { RoundEnded } from "../round/components.ts";
import { OnScreen, UiBar, UiButton, UiColumn, UiImage, UiRow, UiText } from "../widgets/components.ts";
import { raisedFact, STRIKES_WITH_HAZARD } from "./event_rules.ts";
import type { RoutineLookup } from "./routine_lookup.ts";

/** The entity that a rule examines, and the mod that gave it the rule's component. */
export interface EntityCase {
  readonly world: GameWorld;
  readonly routines: RoutineLookup;
  readonly entity: Entity;
  readonly author: Author;
}

/** One mistake. It is looked for when an entity gets `component`, and not again. */
export interface EntityRule {
  readonly component: AnyType<"component">;
  /**
   * When to warn. `"now"` is for what cannot become right. `"unfinished"` gives the mod time to add what is missing.
   * `"abandoned"` is for what mods often leave for much later, and warns only if the mod has no code left to run.
   */
  readonly when: "now" | "unfinished" | "abandoned";
  /** What is wrong, and then the cure. */
  readonly message: string;
  /** A fact about the mod that shows the entity to be right after all. */
  readonly unlessRecorded?: string;
  isBroken(it: EntityCase): boolean;
  /** A slower test, made just before warning, of whether the mod has a use of its own for the component. */
  isExcused?(it: EntityCase): boolean;
}

/** A search of an entity's relatives gives up after this many, and assumes that the mod is right. */
const MAX_RELATIVES = 64;
const RELATIVE_FUEL = 30;
/** An entity with several of these shows only the first. */
const WIDGETS = [UiText, UiButton, UiBar, UiImage, UiRow, UiColumn];

function has({ world, entity }: EntityCase, ...types: readonly AnyType<"component">[]): boolean {
  return types.some((type) => world.has(entity, type));
}

/** Whether the entity, or one that can be reached from it by `next`, has the component. */
function reaches(it: EntityCase, type: AnyType<"component">, next: (entity: Entity) => readonly Entity[]): boolean {
  const found = [it.entity];
  for (const entity of found) {
    it.author.supervisor?.charge(RELATIVE_FUEL);
    if (it.world.has(entity, type)) return true;
    const more = next(entity);
    if (found.length + more.length > MAX_RELATIVES) return true;
    found.push(...more);
  }
  return false;
}

function hasAtOrBelow(it: EntityCase, type: AnyType<"component">): boolean {
  return reaches(it, type, (entity) => it.world.related(entity));
}

function hasAtOrAbove(it: EntityCase, type: AnyType<"component">): boolean {
  return reaches(it, type, (entity) => [it.world.get(entity, ChildOf)?.parent ?? []].flat());
}

/** Whether an entity field holds something alive that is not a player's fish. */
function isNotFish({ world }: EntityCase, entity: Entity | null): boolean {
  return world.isAlive(entity) && !world.has(entity, Seat);
}

function isWatchedFor({ world, entity, routines }: EntityCase, { schema }: AnyType<"event">): boolean {
  const { observers, types } = coreOf(world);
  return observers.isWatched(entity) && routines.watchersAt(types.of(schema), entity).length > 0;
}

const COMBAT_RULES: readonly EntityRule[] = [
  {
    component: Hazard,
    when: "unfinished",
    unlessRecorded: STRIKES_WITH_HAZARD,
    isBroken: (it) => !hasAtOrBelow(it, Collider),
    message: "a Hazard has no Collider, so it hits nothing. Add one, as in Collider.circle(8), to it or to a child",
  },
  {
    component: Hazard,
    when: "abandoned",
    isBroken({ world, entity }): boolean {
      const layers = world.get(entity, CollisionLayers);
      const missesFish = layers !== undefined && (layers.member === Layer.none || (layers.filter & Layer.fish) === 0);
      return missesFish && world.related(entity).length === 0;
    },
    message: "a Hazard's CollisionLayers keep it from touching fish. Give it a member, and Layer.fish in its filter",
  },
  ...[Hazard, Explosive, Explosion].map((component): EntityRule => ({
    component,
    when: "now",
    isBroken: (it) => isNotFish(it, it.world.get(it.entity, component as typeof Explosive)!.owner),
    message: `${component.name}.owner is not a fish, so no player is spared or credited. Pass the weapon's owner`,
  })),
  {
    component: Projectile,
    when: "abandoned",
    isBroken({ world, entity }): boolean {
      const velocity = world.get(entity, Velocity);
      return velocity?.x === 0 && velocity.y === 0 && world.get(entity, Body)?.gravity === 0;
    },
    message: "a Projectile has no speed, so it hangs in place. Add a Velocity, as in Velocity({ x: 600 * facing })",
  },
  {
    component: Steered,
    when: "now",
    isBroken(it): boolean {
      const { by } = it.world.get(it.entity, Steered)!;
      return !has(it, Seat) && (by === null || isNotFish(it, by));
    },
    message: "Steered.by is not a fish, so the entity ends at once. Write Steered({ by: owner })",
  },
];

const PHYSICS_RULES: readonly EntityRule[] = [
  {
    component: Collider,
    when: "unfinished",
    isBroken({ world, entity }): boolean {
      const { kind, width, height, radius } = world.get(entity, Collider)!;
      return kind === "rectangle" ? width <= 0 || height <= 0 : kind === "circle" && radius <= 0;
    },
    message:
      "a Collider has no size, so it touches nothing. Make it with Collider.circle(8) or Collider.rectangle(8, 8)",
  },
  {
    component: Contacts,
    when: "unfinished",
    isBroken: (it) => !has(it, Collider, Body),
    message: "an entity with Contacts or Sensor has no Collider, so it touches nothing. Put both on the same entity",
  },
  {
    component: CollisionLayers,
    when: "unfinished",
    isBroken: (it) => !has(it, Collider, Body),
    message: "CollisionLayers has no effect without a Collider, and children do not inherit it. " +
      "Put it on each entity that has the Collider",
  },
  {
    component: CollisionLayers,
    when: "now",
    isBroken({ world, entity }): boolean {
      // A negative mask, such as `Layer.all` or `~Layer.item`, includes terrain only in passing.
      const { member } = world.get(entity, CollisionLayers)!;
      return member > 0 && (member & Layer.terrain) !== 0;
    },
    message: "a member of Layer.terrain is not solid: fish, bodies and projectiles pass through every entity. " +
      "Draw walls in a map. For an entity that only rays should find, use Layer.custom(…)",
  },
  ...[ContactStarted, ContactEnded].map((event): EntityRule => ({
    component: Transform,
    when: "unfinished",
    isBroken: (it) => isWatchedFor(it, event) && !hasAtOrBelow(it, Contacts),
    message: `an entity is watched for ${event.name}, which it never gets without Contacts. Add Contacts() or Sensor()`,
  })),
];

const FISH_RULES: readonly EntityRule[] = [
  {
    component: Fish,
    when: "abandoned",
    isBroken: (it) => !has(it, Seat) && !hasAtOrBelow(it, Sprite),
    message: "Fish does not make a new player: the game does not draw or move this entity. Give it a Sprite",
  },
  ...[Shield, Agility].map((component): EntityRule => ({
    component,
    when: "now",
    isBroken: (it) => !has(it, Fish),
    isExcused: ({ routines, author }) => routines.queries(author, "name", component),
    message: `${component.name} has no effect on an entity that is not a fish. Insert it on a fish, such as the owner`,
  })),
  {
    component: Controls,
    when: "unfinished",
    isBroken: (it) => !has(it, Fish, Steered),
    isExcused: ({ routines, author }) => routines.queries(author, "write", Controls),
    message: "Controls gets no input on an entity that is not a fish. Add Steered({ by: owner })",
  },
  ...([
    [Body, "Body and Projectile have no effect on a fish. Write its Velocity or its Agility"],
    [Steered, 'Steered has no effect on a fish. Write its Controls in the "preUpdate" stage'],
    [Item, "Item on a fish does not give it an item. Spawn Item({ kind }) with HeldBy({ fish })"],
    [ChildOf, "a fish cannot have a parent, so the game removes its ChildOf. Write its Transform on each tick"],
    [Disabled, "a fish cannot stay disabled, so the game enables it again. Use Shield, or write its Controls"],
  ] as const).map(([component, message]): EntityRule => ({
    component,
    when: "now",
    isBroken: (it) => has(it, Seat),
    message,
  })),
  {
    component: Lifetime,
    when: "now",
    isBroken: (it) => has(it, Seat) && !has(it, Explosive, Projectile),
    message: "Lifetime on a fish despawns the fish itself, with no kill. Put it on a child, or wait in a coroutine",
  },
  ...[Hit, PlayerKilled].map((event): EntityRule => ({
    component: Hazard,
    when: "unfinished",
    // A mod may observe the event everywhere, and pass it on to the hazard.
    unlessRecorded: raisedFact("trigger", event),
    isExcused: ({ world, routines, author }) =>
      routines.listenersAt(coreOf(world).types.of(event.schema), null).some(({ scope }) => scope.author === author),
    isBroken: (it) => !has(it, Seat) && isWatchedFor(it, event),
    message: `a Hazard is watched for ${event.name}, which the game triggers on the fish. ` +
      "Observe it with mod.addObserver, and read the event's fields",
  })),
  {
    component: Transform,
    when: "now",
    isBroken: (it) => isWatchedFor(it, RoundEnded),
    message: "an entity is watched for RoundEnded, which has no target. Observe it with mod.addObserver",
  },
];

const ITEM_RULES: readonly EntityRule[] = [
  {
    component: HeldBy,
    when: "abandoned",
    isBroken: (it) => !has(it, Item),
    message: "HeldBy has no effect without Item. Add Item({ kind }), or use ChildOf to attach something to a fish",
  },
  {
    component: HeldBy,
    when: "now",
    isBroken: (it) => isNotFish(it, it.world.get(it.entity, HeldBy)!.fish),
    message: "HeldBy.fish is not a fish, so the item is dropped. Use ChildOf to attach it to another entity",
  },
  ...[Weapon, BotHints].map((component): EntityRule => ({
    component,
    when: "unfinished",
    isBroken: (it) => !has(it, ItemKind),
    message: `${component.name} has an effect only on a weapon's definition, the entity with ItemKind. ` +
      "Use mod.addHeldWeapon, or change that entity with a query",
  })),
  {
    component: ItemKind,
    when: "now",
    isBroken: ({ world, entity }) => world.time.tick > 0 && idOf(world, entity) === undefined,
    message: "a weapon was added after the round began, so it never appears. Add it in the mod's set-up",
  },
  {
    component: Launcher,
    when: "unfinished",
    isBroken: (it) => !has(it, Transform),
    message: "a Launcher has no Transform, so bots cannot find it. Add one",
  },
  {
    component: Launcher,
    when: "abandoned",
    isBroken: () => true,
    message: "Launcher only informs bots, and launches nothing. Observe ContactStarted, and write the fish's Velocity",
  },
];

const DRAWING_RULES: readonly EntityRule[] = [
  {
    component: Sprite,
    when: "abandoned",
    isBroken: ({ world, entity }) => world.get(entity, Sprite)!.image === "",
    message: 'a Sprite has no image, so it is not drawn. Give it one, as in Sprite({ image: "icon.svg" })',
  },
  {
    component: Sprite,
    when: "unfinished",
    isBroken({ world, entity }): boolean {
      const { frame, frames } = world.get(entity, Sprite)!;
      return frame > 0 && frames <= 1;
    },
    message: "Sprite.frame is set, but its whole image is drawn. Set Sprite.frames to the number in the image",
  },
  {
    component: UiImage,
    when: "abandoned",
    isBroken({ world, entity }): boolean {
      const { image, player } = world.get(entity, UiImage)!;
      return image === "" && player < 0;
    },
    message: "a UiImage shows nothing. Give it an image, or the seat of a player",
  },
  {
    component: UiButton,
    when: "abandoned",
    isBroken({ world, entity }): boolean {
      const { onPress, disabled } = world.get(entity, UiButton)!;
      return onPress === null && !disabled;
    },
    message: "pressing a UiButton does nothing. Observe Pressed on it, or give it an onPress",
  },
  {
    component: UiBar,
    when: "unfinished",
    isBroken({ world, entity }): boolean {
      const { value, max } = world.get(entity, UiBar)!;
      return max === 1 && value >= 10;
    },
    message: "a UiBar's value is far above its max of 1, so it is always full. Set its max",
  },
  {
    component: Animation,
    when: "unfinished",
    isBroken: ({ world, entity }) => (world.get(entity, Sprite)?.frames ?? 0) <= 1,
    message: "an Animation's Sprite has one frame, so it stands still. Set Sprite.frames to the number in its image",
  },
  {
    component: OnScreen,
    when: "unfinished",
    isBroken: (it) => !has(it, ...WIDGETS) && (has(it, Sprite) || it.world.related(it.entity).length > 0),
    message: "an entity with OnScreen is not a widget, so it shows nothing. " +
      "Add UiRow or UiColumn to show its children, or UiImage to show an image",
  },
  ...WIDGETS.flatMap((component): EntityRule[] => [
    {
      component,
      when: "abandoned",
      isBroken: (it) => !hasAtOrAbove(it, OnScreen),
      message: "a widget is not shown, because neither it nor an ancestor has OnScreen. Add OnScreen()",
    },
    {
      component,
      when: "unfinished",
      isBroken(it): boolean {
        const parent = it.world.get(it.entity, ChildOf)?.parent;
        if (parent === undefined || has(it, OnScreen)) return false;
        const above = { ...it, entity: parent };
        return has(above, ...WIDGETS) && !has(above, UiRow, UiColumn);
      },
      message: "a widget is not shown, because its parent is not a UiRow or UiColumn. Put both widgets in one of those",
    },
  ]),
  ...WIDGETS.slice(1).map((component, index): EntityRule => ({
    component,
    when: "unfinished",
    isBroken: (it) => has(it, ...WIDGETS.slice(0, index + 1)),
    message: `${component.name} is not shown, because its entity is another widget too. ` +
      "Give each widget its own entity, as children of a UiRow or UiColumn",
  })),
];

export const ENTITY_RULES: readonly EntityRule[] = [COMBAT_RULES, PHYSICS_RULES, FISH_RULES, ITEM_RULES, DRAWING_RULES]
  .flat();

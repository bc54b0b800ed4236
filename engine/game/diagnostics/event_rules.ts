/** The table of ways in which a mod can trigger one of the game's events to no effect. */
import { type AnyType, type Author, coreOf } from "../../ecs/internal.ts";
import type { Entity } from "../../ecs/mod.ts";
import { Collider, ContactEnded, ContactStarted, GlobalTransform, Reparent } from "../../physics/components.ts";
import { End, Explosive, Hit, Strike } from "../combat/components.ts";
import { Alive, PlayerKilled, PlayerRespawned, Seat } from "../fish/components.ts";
import type { GameContext, GameWorld } from "../game_context.ts";
import { Particles, Shake, Sound } from "../presentation/components.ts";
import { EndRound, Round, RoundEnded } from "../round/components.ts";
import { Pressed } from "../widgets/components.ts";

/** One trigger of an event by a mod. */
export interface EventCase {
  readonly world: GameWorld;
  readonly effects: GameContext["effects"];
  readonly author: Author;
  readonly target: Entity | null;
  /** The value of one of the event's number fields. */
  number(field: string): number;
  /** The value of one of the event's entity fields. */
  entity(field: string): Entity | null;
  /** Whether a mod's observer or coroutine receives it. */
  isHeardByMod(): boolean;
}

/** One mistake. */
export interface EventRule {
  readonly event: AnyType<"event">;
  /** What is wrong, and then the cure. */
  readonly message: string;
  /** Whether a correct mod does this now and then. If so, there is a warning only if the mod never gets it right. */
  readonly happensByChance?: boolean;
  isBroken(it: EventCase): boolean;
}

/** The fact that a mod has named a `Hazard` as the source of a `Strike`. Such a hazard needs no collider. */
export const STRIKES_WITH_HAZARD = "strikes with a hazard";

/** The fact that a mod has raised an event. */
export function raisedFact(op: "trigger" | "send", { id }: { readonly id: string }): string {
  return `${op} ${id}`;
}

/** The game's events that are only ever triggered. `PlayerKilled` is also sent. */
export const TRIGGERED_EVENTS: readonly AnyType<"event">[] = [
  [End, Strike, Hit, PlayerRespawned, EndRound, RoundEnded, Particles, Sound, Shake, Pressed],
  [Reparent, ContactStarted, ContactEnded],
].flat();

function isNotFish(world: GameWorld, entity: Entity | null): boolean {
  return world.isAlive(entity) && !world.has(entity, Seat);
}

const USE_STRIKE = "To kill a fish, write commands.trigger(Strike({ by: owner }), fish)";

export const EVENT_RULES: readonly EventRule[] = [
  ...([[Strike, "fish"], [End, "entity"], [Reparent, "child"]] as const).map(([event, target]): EventRule => ({
    event,
    isBroken: (it) => it.target === null,
    message: `${event.name} has no target, so it does nothing. Write commands.trigger(${event.name}(…), ${target})`,
  })),
  {
    event: Strike,
    happensByChance: true,
    isBroken({ world, author, target, isHeardByMod }): boolean {
      if (!isNotFish(world, target) || isHeardByMod()) return false;
      // A mod may strike all that a ray or an area finds, which includes items and other mods' shots.
      return !world.has(target, Collider) || coreOf(world).entities.scopeOf(target!)?.author === author;
    },
    message: "Strike has no effect on an entity that is not a fish. To remove another entity, trigger End on it",
  },
  {
    event: Strike,
    isBroken: ({ world, entity }) => isNotFish(world, entity("by")),
    message: "Strike.by is not a fish, so no player is credited. Pass the owner as by, and the shot as source",
  },
  {
    event: End,
    isBroken: ({ world, target }) => world.has(target, Seat) && !world.has(target, Explosive),
    message: `End despawns a fish, with no kill, and the game then rebuilds it. ${USE_STRIKE}`,
  },
  ...[Hit, PlayerKilled].map((event): EventRule => ({
    event,
    // A mod may pass these on to another entity, such as the killer or the hazard, for its own observers.
    isBroken: ({ world, target, entity, isHeardByMod }) =>
      world.has(entity("victim") ?? target, Alive) && (!isHeardByMod() || target === (entity("victim") ?? target)),
    message: `${event.name} only reports what the game does, so triggering it kills nobody. ${USE_STRIKE}`,
  })),
  {
    event: PlayerRespawned,
    isBroken: ({ world, target, entity }) =>
      world.has(entity("fish") ?? target, Seat) && !world.has(entity("fish") ?? target, Alive),
    message: "PlayerRespawned only reports what the game does, so triggering it revives nobody. " +
      "Change Rules.respawnSeconds, or the fish's lives",
  },
  {
    event: RoundEnded,
    isBroken: ({ world }) => world.resource(Round)?.phase !== "over",
    message: "RoundEnded only reports what the game does, so triggering it ends nothing. Trigger EndRound({ winner })",
  },
  {
    event: EndRound,
    isBroken: ({ world, entity }) => entity("winner") !== null && !world.has(entity("winner"), Seat),
    message: "EndRound.winner is not a fish, so the round is a draw. Pass the fish's entity, and not its seat",
  },
  {
    event: EndRound,
    isBroken: ({ world, target, entity }) => entity("winner") === null && world.has(target, Seat),
    message: "EndRound ignores its target, so the round is a draw. Write EndRound({ winner: fish })",
  },
  {
    event: Particles,
    happensByChance: true,
    isBroken: ({ world, effects, target, number }) =>
      number("x") === 0 && number("y") === 0 && !world.has(target, GlobalTransform) && !effects.endedAt(target),
    message: "Particles has no position, so it appears in the map's top-left corner. " +
      "Give it x and y, or trigger it on an entity that has a Transform, before you despawn it",
  },
];

/** The SDK's resources, events and components for a round's rules, phase and result. */
import {
  type ComponentType,
  type DataOf,
  defineComponent,
  defineEvent,
  defineResource,
  type EventType,
  field,
  type ResourceType,
} from "../../ecs/mod.ts";
import { Transform } from "../../physics/components.ts";
import type { GameFields } from "../field_types.ts";

/**
 * The rules of the round. Change `lives` and `countdown` in `"startup"`, and the rest at any time.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "set-rules",
 *   stage: "startup",
 *   resources: { rules: write(Rules) },
 *   run({ rules }) {
 *     rules.lives = 5;
 *   },
 * });
 * ```
 */
export const Rules: ResourceType<GameFields["Rules"]> = defineResource({
  id: "01MA8GGWT80C3CA7SWDWE8QX5N",
  name: "Rules",
  fields: {
    /** The lives that each fish starts with. */
    lives: field.u16(3),
    /** Whether a death costs no life. */
    endless: field.bool(false),
    /** Seconds before the fish can move. */
    countdown: field.f64(2),
    /** Whether the round ends when at most one fish has lives left. Turn it off to decide with `EndRound`. */
    lastFishWins: field.bool(true),
    /** The time from a death to the respawn. */
    respawnSeconds: field.f64(1.5),
    /** How long a fish is shielded after it respawns. */
    shieldSeconds: field.f64(1.5),
    /** Whether items spawn at the map's item points. */
    items: field.bool(true),
    /** How long an item point stays empty before it is refilled. */
    restockSeconds: field.f64(8),
  },
});

/**
 * The fields of {@link Rules}.
 * @internal
 */
export type RuleValues = DataOf<typeof Rules>;

/**
 * The current phase of the round, and its result.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "rumble",
 *   runIf: ({ world }) => world.resource(Round)?.phase === "playing",
 *   run({ commands, time }) {
 *     if (time.tick % 300 === 0) commands.trigger(Shake());
 *   },
 * });
 * ```
 */
export const Round: ResourceType<GameFields["Round"]> = defineResource({
  id: "01MA8GGWT8C5F1CFWYQ0ADH08A",
  name: "Round",
  fields: {
    phase: field.enum(["countdown", "playing", "over"]),
    /** The seconds left of the countdown. */
    countdown: field.f64(0),
    /** The fish that won. It is null until the round is over, and after a draw. */
    winner: field.entity(),
  },
});

/**
 * Trigger this to end the round, with a fish as the `winner`, or with none for a draw. Only the first one counts.
 *
 * @example
 * ```ts
 * commands.trigger(EndRound({ winner: fish }));
 * ```
 */
export const EndRound: EventType<GameFields["EndRound"]> = defineEvent({
  id: "01MA8GGWT8YTYJSKHFZS2TV9CY",
  name: "EndRound",
  fields: { winner: field.entity() },
});

/**
 * Triggered once, when the round is over. `winner` is a fish, or null for a draw.
 *
 * @example
 * ```ts
 * mod.addObserver(RoundEnded, ({ event, world }) => {
 *   const winner = world.get(event.winner, Fish);
 *   console.log(winner ? `Seat ${winner.seat} wins` : "A draw");
 * });
 * ```
 */
export const RoundEnded: EventType<GameFields["RoundEnded"]> = defineEvent({
  id: "01MA8GGWT8PZJG1QT7TNVYXRM4",
  name: "RoundEnded",
  fields: { winner: field.entity() },
});

/**
 * Makes bots go and stand within `radius` pixels of the entity. It has no other effect.
 *
 * @example
 * ```ts
 * commands.spawn(Transform(map.spawns[0]), BotGoal({ radius: 60 }));
 * ```
 */
export const BotGoal: ComponentType<GameFields["BotGoal"], true> = defineComponent({
  id: "01MA8HTYEXN8Z6BDA3STHV1ETT",
  name: "BotGoal",
  fields: { radius: field.f64(64) },
  requires: [Transform],
});

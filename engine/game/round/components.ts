import {
  type ComponentType,
  type DataOf,
  defineComponent,
  defineEvent,
  defineResource,
  type Entity,
  type EventType,
  type Field,
  field,
  type ResourceType,
} from "../../ecs/mod.ts";
import { Transform } from "../../physics/components.ts";

/** The rules of the round. Change `lives` and `countdown` in `"startup"`, and the rest at any time. */
export const Rules: ResourceType<{
  lives: Field<number, Uint16Array>;
  /** Whether a death costs no life. */
  endless: Field<boolean>;
  /** Seconds before the fish can move. */
  countdown: Field<number>;
  /** Switch it off to decide the round yourself, with `EndRound`. */
  lastFishWins: Field<boolean>;
  respawnSeconds: Field<number>;
  shieldSeconds: Field<number>;
  /** Whether items are dealt to the map's item points. */
  items: Field<boolean>;
  /** How long an item point stays empty. */
  restockSeconds: Field<number>;
}> = defineResource({
  id: "01MA8GGWT80C3CA7SWDWE8QX5N",
  name: "Rules",
  fields: {
    lives: field.u16(3),
    endless: field.bool(false),
    countdown: field.f64(2),
    lastFishWins: field.bool(true),
    respawnSeconds: field.f64(1.5),
    shieldSeconds: field.f64(1.5),
    items: field.bool(true),
    restockSeconds: field.f64(8),
  },
});

/**
 * The fields of {@link Rules}.
 * @internal
 */
export type RuleValues = DataOf<typeof Rules>;

/** Where the round stands. `countdown` is the seconds left of it. */
export const Round: ResourceType<{
  phase: Field<"countdown" | "playing" | "over">;
  countdown: Field<number>;
  winner: Field<Entity | null>;
}> = defineResource({
  id: "01MA8GGWT8C5F1CFWYQ0ADH08A",
  name: "Round",
  fields: { phase: field.enum(["countdown", "playing", "over"]), countdown: field.f64(0), winner: field.entity() },
});

/** Trigger this to end the round, with a fish as its winner or as a draw. Only the first counts. */
export const EndRound: EventType<{ winner: Field<Entity | null> }> = defineEvent({
  id: "01MA8GGWT8YTYJSKHFZS2TV9CY",
  name: "EndRound",
  fields: { winner: field.entity() },
});

/** Triggered once, when the round is over. */
export const RoundEnded: EventType<{ winner: Field<Entity | null> }> = defineEvent({
  id: "01MA8GGWT8PZJG1QT7TNVYXRM4",
  name: "RoundEnded",
  fields: { winner: field.entity() },
});

/** Tells bots that it pays to stand within `radius` of the entity. It does nothing by itself. */
export const BotGoal: ComponentType<{ radius: Field<number, Float64Array> }, true> = defineComponent({
  id: "01MA8HTYEXN8Z6BDA3STHV1ETT",
  name: "BotGoal",
  fields: { radius: field.f64(64) },
  requires: [Transform],
});

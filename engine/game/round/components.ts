import { type DataOf, defineEvent, defineResource, field } from "../../ecs/mod.ts";

/** The rules of the round. Change `lives` and `countdown` in `"startup"`, and the rest at any time. */
export const Rules = defineResource({
  id: "01MA8GGWT80C3CA7SWDWE8QX5N",
  name: "Rules",
  fields: {
    lives: field.u16(3),
    /** Whether a death costs no life. */
    endless: field.bool(false),
    /** Seconds before the fish can move. */
    countdown: field.f64(2),
    /** Switch it off to decide the round yourself, with `EndRound`. */
    lastFishWins: field.bool(true),
    respawnSeconds: field.f64(1.5),
    shieldSeconds: field.f64(1.5),
    /** Whether items are dealt to the map's item points. */
    items: field.bool(true),
    /** How long an item point stays empty. */
    restockSeconds: field.f64(8),
  },
});

/** The fields of {@link Rules}. */
export type RuleValues = DataOf<typeof Rules>;

/** Where the round stands. `countdown` is the seconds left of it. */
export const Round = defineResource({
  id: "01MA8GGWT8C5F1CFWYQ0ADH08A",
  name: "Round",
  fields: { phase: field.enum(["countdown", "playing", "over"]), countdown: field.f64(0), winner: field.entity() },
});

/** Trigger this to end the round, with a fish as its winner or as a draw. Only the first counts. */
export const EndRound = defineEvent({
  id: "01MA8GGWT8YTYJSKHFZS2TV9CY",
  name: "EndRound",
  fields: { winner: field.entity() },
});

/** Triggered once, when the round is over. */
export const RoundEnded = defineEvent({
  id: "01MA8GGWT8PZJG1QT7TNVYXRM4",
  name: "RoundEnded",
  fields: { winner: field.entity() },
});

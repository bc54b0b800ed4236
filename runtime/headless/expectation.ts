/** The types and the schema of a scenario's `expect`, which makes the scenario a test. */
import * as v from "valibot";
import type { Json } from "../../engine/ecs/mod.ts";
import { InputError } from "../../engine/text/mod.ts";
import { count, described, keyed, name, notAList, storage } from "./schema_parts.ts";

const MAX_ENTRIES = 256;

/** One number, or any from `min` to `max`, both included. */
export type NumberRange = number | { readonly min?: number; readonly max?: number };

/** A death. What is left out can be anything. */
export interface ExpectedKill {
  readonly player?: number;
  /** Null is nobody. */
  readonly by?: number | null;
  readonly weapon?: string;
  readonly tick?: NumberRange;
}

/** Log lines that hold `text`: at least one, unless `count` says otherwise. */
export interface ExpectedLog {
  readonly text?: string;
  readonly mod?: string;
  readonly level?: "debug" | "info" | "warn" | "error";
  readonly tick?: NumberRange;
  readonly count?: NumberRange;
}

/** How a player ends up. */
export interface ExpectedPlayer {
  readonly player: number;
  readonly x?: NumberRange;
  readonly y?: NumberRange;
  /** Null is empty hands. */
  readonly holding?: string | null;
}

/**
 * What must happen in a scenario. A stopped mod, a warning or a logged fault fails it, unless it is expected here.
 * @internal
 */
export interface Expectation {
  /** Every death, in any order. */
  readonly kills?: readonly ExpectedKill[];
  /** Every player who is alive at the end. */
  readonly survivors?: readonly number[];
  readonly players?: readonly ExpectedPlayer[];
  /** The player for whom a mod ends the round, or null for a draw. */
  readonly winner?: number | null;
  /** A string stands for `{ text }`. */
  readonly logs?: readonly (string | ExpectedLog)[];
  /** Values in storage at the end, by mod id and key. */
  readonly storage?: Readonly<Record<string, Readonly<Record<string, Json>>>>;
  readonly mods?: Readonly<Record<string, "running" | "stopped" | "refused">>;
  /** A substring of each expected warning. */
  readonly warnings?: readonly string[];
}

const range = v.optional(v.union(
  [v.number(), entry({ min: v.optional(v.number()), max: v.optional(v.number()) })],
  'must be a number, or like { "min": 1, "max": 9 }',
));

/** An object schema that rejects arrays. Every key is optional, so an array would otherwise pass and expect nothing. */
function entry<E extends v.ObjectEntries>(entries: E): v.ObjectSchema<E, undefined> {
  return notAList(v.object(entries));
}

function list<S extends v.GenericSchema>(item: S): v.OptionalSchema<v.GenericSchema<v.InferOutput<S>[]>, undefined> {
  return v.optional(v.pipe(v.array(item), v.maxLength(MAX_ENTRIES)));
}

/** The shape of `expect`. */
export const EXPECTATION = entry({
  kills: described(
    "Every death, in any order. [] means that nobody dies.",
    list(entry({
      player: described("Who dies.", v.optional(count)),
      by: described("Who gets the credit, or null for nobody.", v.nullish(count)),
      weapon: described('The id of the weapon, or "fall".', v.optional(name)),
      tick: described("When.", range),
    })),
  ),
  survivors: described("Every player who is alive at the end.", list(count)),
  players: described(
    "Where players end up, and with what in hand.",
    list(entry({ player: count, x: range, y: range, holding: v.nullish(name) })),
  ),
  winner: described("The player for whom a mod ends the round, or null for a draw.", v.nullish(count)),
  logs: described(
    "Lines that must be logged. A string is a part of a line.",
    list(v.union([
      name,
      entry({
        text: described("A part of the line.", v.optional(name)),
        mod: v.optional(name),
        level: v.optional(v.picklist(["debug", "info", "warn", "error"])),
        tick: range,
        count: described("How many lines match. By default, at least one.", range),
      }),
    ])),
  ),
  storage: described("Values in storage at the end, by mod id and key.", v.optional(storage)),
  mods: described(
    "Mods that should not end up running, by id.",
    v.optional(keyed(v.picklist(["running", "stopped", "refused"]))),
  ),
  warnings: described("A part of each warning that is expected.", list(name)),
});

/** An `expect` that has passed validation. */
export type CheckedExpectation = v.InferOutput<typeof EXPECTATION>;

/** @throws {InputError} if it names a player who is not in the match. */
export function checkSeats(expect: CheckedExpectation, players: number, label: string): void {
  const named = {
    kills: expect.kills?.flatMap(({ player, by }) => [player, by]),
    survivors: expect.survivors,
    players: expect.players?.map(({ player }) => player),
    winner: [expect.winner],
  };
  for (const [key, seats] of Object.entries(named)) {
    const unknownSeat = seats?.find((seat) => typeof seat === "number" && seat >= players);
    if (unknownSeat === undefined) continue;
    throw new InputError(
      `${label}: expect.${key} names player ${unknownSeat}, but there are ${players} players, counted from 0.`,
    );
  }
}

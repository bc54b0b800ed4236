import * as v from "valibot";
import { type Button, BUTTONS } from "../../engine/protocol/buttons.ts";
import { InputError, validate } from "../../engine/text/mod.ts";

/** An hour of play. */
const MAX_TICKS = 216_000;
const MAX_PLAYERS = 8;
const MAX_INPUTS = 100_000;
const MAX_MODS = 256;
const MAX_COORDINATE = 1_000_000;

/** A match to run with no browser. */
export interface Scenario {
  /** The version of this format. It is 1, and may be left out. */
  readonly version?: 1;
  /** A bundled id, or a path. It is `"flat"` by default. */
  readonly map?: string;
  readonly seed?: number;
  readonly ticks: number;
  /** Bundled ids, or paths. Only these load. */
  readonly mods?: readonly string[];
  readonly players?: readonly {
    /** The fish's centre. Without them it starts at a spawn point. */
    readonly x?: number;
    readonly y?: number;
    /** The id of a weapon, as `<mod id>/<name>`. */
    readonly holding?: string;
    /** `true` is a bot of normal strength. */
    readonly bot?: boolean | "easy" | "normal" | "hard";
  }[];
  /** Each holds buttons from `tick` on, for `ticks` ticks (1 by default). */
  readonly inputs?: readonly {
    readonly tick: number;
    readonly player: number;
    readonly hold: readonly Button[];
    readonly ticks?: number;
  }[];
  /** Whether killed players come back. */
  readonly respawn?: boolean;
}

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const coordinate = v.optional(v.pipe(v.number(), v.minValue(-MAX_COORDINATE), v.maxValue(MAX_COORDINATE)));
const name = v.pipe(v.string(), v.nonEmpty());

const SCENARIO = v.object({
  version: v.optional(v.literal(1, "must be 1: a later version needs a later Rockpool")),
  map: v.optional(name, "flat"),
  seed: v.optional(v.pipe(v.number(), v.safeInteger()), 0),
  ticks: v.pipe(count, v.maxValue(MAX_TICKS)),
  mods: v.optional(v.pipe(v.array(name), v.maxLength(MAX_MODS)), []),
  players: v.optional(
    v.pipe(
      v.array(v.object({
        x: coordinate,
        y: coordinate,
        holding: v.nullish(name),
        bot: v.optional(v.union([v.boolean(), v.picklist(["easy", "normal", "hard"])])),
      })),
      v.maxLength(MAX_PLAYERS),
    ),
    [],
  ),
  inputs: v.optional(
    v.pipe(
      v.array(
        v.object({ tick: count, player: count, hold: v.array(v.picklist(BUTTONS)), ticks: v.optional(count, 1) }),
      ),
      v.maxLength(MAX_INPUTS),
    ),
    [],
  ),
  respawn: v.optional(v.boolean(), false),
});

/** A scenario with its defaults filled in. */
export type CheckedScenario = v.InferOutput<typeof SCENARIO>;

/**
 * Checks a scenario. Messages call it `label`.
 * @throws {InputError}
 */
export function checkScenario(input: unknown, label: string): { value: CheckedScenario; warnings: string[] } {
  const checked = validate(SCENARIO, input, label);
  const { players, inputs, ticks } = checked.value;
  players.forEach(({ x, y }, index) => {
    if ((x === undefined) === (y === undefined)) return;
    throw new InputError(`${label}: players[${index}] needs both x and y, or neither to start at a spawn point.`);
  });
  inputs.forEach(({ player, tick }, index) => {
    const place = `${label}: inputs[${index}]`;
    if (player >= players.length) {
      throw new InputError(`${place}.player is ${player}, but there are ${players.length} players, counted from 0.`);
    }
    if (checked.warnings.length >= 20) return;
    if (players[player].bot) checked.warnings.push(`${place} is ignored, because player ${player} is a bot.`);
    else if (tick >= ticks) checked.warnings.push(`${place} is ignored, because the match ends before tick ${tick}.`);
  });
  return checked;
}

/** The scenario format: its type, its schema, and the function that reads and validates one. */
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import * as v from "valibot";
import type { Json } from "../../engine/ecs/mod.ts";
import { type Button, BUTTONS } from "../../engine/protocol/buttons.ts";
import { MAX_PLAYERS, SKILLS } from "../../engine/protocol/room.ts";
import { InputError, validate } from "../../engine/text/mod.ts";
import { readJson } from "../files/mod.ts";
import { checkSeats, EXPECTATION, type Expectation } from "./expectation.ts";
import { count, described, keyed, name, storage } from "./schema_parts.ts";

const VERSION = 1;
const MAX_WARNINGS = 20;
const MAX_FILE_BYTES = 8 * 1024 * 1024;
/** An hour of play. */
const MAX_TICKS = 216_000;
const MAX_INPUTS = 100_000;
const MAX_MODS = 256;
const MAX_DESCRIPTION = 200;
const MAX_COORDINATE = 1_000_000;

/** A match to run with no browser. */
export interface Scenario {
  /** The version of this format. It is 1, and may be left out. */
  readonly version?: 1;
  /** What the scenario demonstrates. `mod test` prints it. */
  readonly description?: string;
  /** A bundled id, or a path. It is `"flat"` by default. */
  readonly map?: string;
  /** The seed for all randomness. It is 0 by default. */
  readonly seed?: number;
  /** How long to play, at 60 ticks a second. */
  readonly ticks: number;
  /** Bundled ids, or the paths of folders or zips. Only these load. */
  readonly mods?: readonly string[];
  /** In seat order. */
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
    readonly hold?: readonly Button[];
    readonly ticks?: number;
    /** The label of a mod's on-screen button, to press once at `tick`. */
    readonly press?: string;
  }[];
  /** Whether killed players come back. */
  readonly respawn?: boolean;
  /** The values of settings, by mod id. The rest take their defaults. */
  readonly settings?: Readonly<Record<string, Readonly<Record<string, number | boolean | string>>>>;
  /** What each mod has in its storage at the start, by mod id. */
  readonly storage?: Readonly<Record<string, Readonly<Record<string, Json>>>>;
  /** What must happen for it to pass as a test. */
  readonly expect?: Expectation;
}

const coordinate = v.optional(v.pipe(v.number(), v.minValue(-MAX_COORDINATE), v.maxValue(MAX_COORDINATE)));

const PLAYER = v.object({
  x: described("The fish's centre. Without x and y, it starts at a spawn point.", coordinate),
  y: described("The fish's centre. On the flat map, a standing fish is at 421.", coordinate),
  holding: described("The id of a weapon, as <mod id>/<name>.", v.nullish(name)),
  bot: described(
    "true is a bot of normal strength.",
    v.optional(v.union([v.boolean(), v.picklist(SKILLS)])),
  ),
});

const INPUT = v.object({
  tick: described("When the buttons go down.", count),
  player: described("An index into players.", count),
  hold: described("The buttons.", v.optional(v.array(v.picklist(BUTTONS)))),
  ticks: described("How long they stay down.", v.optional(count, 1)),
  press: described("The label of a mod's on-screen button, to press once.", v.optional(name)),
});

/** The shape of a scenario's file. */
export const SCENARIO = v.object({
  version: described("The version of this format.", v.optional(v.literal(VERSION))),
  description: described("What it shows.", v.optional(v.pipe(v.string(), v.maxLength(MAX_DESCRIPTION)))),
  map: described("A bundled id, <mod id>/<name>, or a path from this file.", v.optional(name, "flat")),
  seed: described("Decides all that is random.", v.optional(v.pipe(v.number(), v.safeInteger()), 0)),
  ticks: described("How long to play, at 60 ticks a second.", v.pipe(count, v.maxValue(MAX_TICKS))),
  mods: described(
    "Bundled ids, or the paths of folders or zips from this file. Only these load.",
    v.optional(v.pipe(v.array(name), v.maxLength(MAX_MODS)), []),
  ),
  players: described("They are counted from 0.", v.optional(v.pipe(v.array(PLAYER), v.maxLength(MAX_PLAYERS)), [])),
  inputs: described("The buttons that players hold.", v.optional(v.pipe(v.array(INPUT), v.maxLength(MAX_INPUTS)), [])),
  respawn: described("Whether killed players come back.", v.optional(v.boolean(), false)),
  settings: described(
    "The values of settings, by mod id.",
    v.optional(keyed(keyed(v.union([v.number(), v.boolean(), v.string()]))), {}),
  ),
  storage: described("What is in storage at the start, by mod id.", v.optional(storage, {})),
  expect: described("What must happen for it to pass as a test.", v.optional(EXPECTATION, {})),
});

/** A scenario with its defaults filled in. */
export type CheckedScenario = v.InferOutput<typeof SCENARIO>;

/** A scenario that is ready to run. */
export interface LoadedScenario {
  readonly scenario: CheckedScenario;
  /** Where its paths start from. */
  readonly folder: string;
  /** Its name in messages. */
  readonly label: string;
  readonly warnings: readonly string[];
}

/**
 * Reads and checks a scenario's file, or checks a scenario whose paths start from `folder`.
 * @throws {InputError}
 */
export function loadScenario(source: Scenario | string | URL, folder: string | URL = "."): LoadedScenario {
  const path = typeof source === "string" || source instanceof URL ? toPath(source) : undefined;
  const label = path === undefined ? "The scenario" : basename(path);
  const { value, warnings } = checkScenario(path === undefined ? source : readJson(path, MAX_FILE_BYTES), label);
  return { scenario: value, folder: path === undefined ? toPath(folder) : dirname(path), label, warnings };
}

function toPath(place: string | URL): string {
  return place instanceof URL ? fileURLToPath(place) : place;
}

function checkScenario(input: unknown, label: string): { value: CheckedScenario; warnings: string[] } {
  // A later version may differ in any way, so this check comes before all others.
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), input)) {
    throw new InputError(
      `${label} has version ${input.version}, but this Rockpool knows only version ${VERSION}. Update Rockpool.`,
    );
  }
  const checked = validate(SCENARIO, input, label);
  const { players, inputs, ticks } = checked.value;
  players.forEach(({ x, y }, index) => {
    if ((x === undefined) === (y === undefined)) return;
    throw new InputError(`${label}: players[${index}] needs both x and y, or neither to start at a spawn point.`);
  });
  inputs.forEach(({ player, tick, hold, press }, index) => {
    const place = `${label}: inputs[${index}]`;
    if (!hold && !press) {
      throw new InputError([`${place} needs hold or press.`, ...checked.warnings.slice(0, 3)].join(" "));
    }
    if (player >= players.length) {
      throw new InputError(`${place}.player is ${player}, but there are ${players.length} players, counted from 0.`);
    }
    if (checked.warnings.length >= MAX_WARNINGS) return;
    if (players[player].bot) checked.warnings.push(`${place} is ignored, because player ${player} is a bot.`);
    else if (tick >= ticks) checked.warnings.push(`${place} is ignored, because the match ends before tick ${tick}.`);
  });
  checkSeats(checked.value.expect, players.length, label);
  return checked;
}

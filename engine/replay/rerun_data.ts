/** Reads the parts of a replay that are needed to simulate it again: its set-up, inputs, storage and world hashes. */
import * as v from "valibot";
import type { Json } from "../ecs/mod.ts";
import type { PlayerSetup, RuleValues } from "../game/mod.ts";
import type { ItemPoint, MapPoint, TerrainGrid } from "../map/mod.ts";
import { MAP_LIMITS } from "../map/tiled/limits.ts";
import { MAX_PLAYERS, SKILLS } from "../protocol/room.ts";
import { valuesByName } from "../text/mod.ts";
import {
  damagedReplay,
  finite,
  list,
  parseWithSchema,
  readJsonFile,
  type ReplayFiles,
  requireFile,
  text,
  whole,
  withReplayLabel,
} from "./files.ts";
import type { ReplayEvent } from "./events.ts";
import { REPLAY_LIMITS } from "./limits.ts";
import { readReplayManifest, type ReplayManifest } from "./manifest.ts";
import { TerrainSchema } from "./scenery_schema.ts";

export const SETUP_FILE = "setup.json";
export const BUTTONS_FILE = "buttons.bin";
export const HASHES_FILE = "hashes.bin";

/** The file that holds a mod's storage as it was at the start. A mod with empty storage has no such file. */
export function storageFile(mod: string): string {
  return `storage-of-${mod}.json`;
}

type ByName<T> = Readonly<Record<string, T>>;

/** The contents of `setup.json`: how the round started, and its events. */
interface Setup {
  readonly seed: number;
  readonly terrain: TerrainGrid;
  readonly spawns: readonly MapPoint[];
  readonly itemPoints: readonly ItemPoint[];
  readonly players: readonly PlayerSetup[];
  readonly rules: Partial<RuleValues>;
  readonly featured: readonly string[];
  readonly settings: ByName<ByName<number | boolean | string>>;
  /** The round's events. This key is part of the file format. */
  readonly happenings: readonly ReplayEvent[];
}

/** What is needed to rerun a replay and verify the result. */
export interface RerunData {
  readonly manifest: ReplayManifest;
  readonly setup: Setup;
  readonly storage: ByName<ByName<Json>>;
  /** A byte for each of the eight seats in each tick. */
  readonly buttons: Uint8Array;
  /** A 32-bit hash of the world at the start, and one after each tick. It is 0 where no hash was taken. */
  readonly hashes: Uint8Array;
}

const json = v.unknown() as v.GenericSchema<unknown, Json>;
const scalar = v.union([finite, v.boolean(), v.string()]);
const tick = whole(REPLAY_LIMITS.ticks);
const seat = whole(MAX_PLAYERS - 1);
const entity = whole(Number.MAX_SAFE_INTEGER);
const type = text(100);
const point = { x: finite, y: finite };

const PlayerSchema = v.object({
  x: v.optional(finite),
  y: v.optional(finite),
  holding: v.nullish(v.string()),
  bot: v.optional(v.picklist(SKILLS)),
});

const SetupSchema: v.GenericSchema<unknown, Setup> = v.object({
  seed: finite,
  terrain: TerrainSchema,
  spawns: v.pipe(list(v.object(point), MAP_LIMITS.spawns), v.minLength(1)),
  itemPoints: list(v.object({ ...point, name: v.nullable(v.string()) }), MAP_LIMITS.items),
  players: list(PlayerSchema, MAX_PLAYERS),
  // The world validates the values when it sets the `Rules` resource.
  rules: valuesByName(scalar),
  featured: v.array(v.string()),
  settings: valuesByName(valuesByName(scalar)),
  happenings: v.array(v.variant("kind", [
    v.object({ tick, kind: v.literal("join"), player: PlayerSchema }),
    v.object({ tick, kind: v.literal("forfeit"), seat }),
    v.object({ tick, kind: v.literal("press"), seat: finite, widget: finite }),
    v.object({ tick, kind: v.literal("reload"), mods: v.array(v.string()) }),
    v.object({ tick, kind: v.literal("set"), entity: v.nullable(entity), type, fields: valuesByName(json) }),
    v.object({ tick, kind: v.literal("remove"), entity, type }),
    v.object({ tick, kind: v.literal("despawn"), entity }),
  ])),
});

/** @throws {InputError} if the replay is damaged. The message names it by `label`. */
export function readRerunData(files: ReplayFiles, label: string): RerunData {
  return withReplayLabel(label, () => {
    const manifest = readReplayManifest(files);
    const setup = parseWithSchema(SetupSchema, readJsonFile(files, SETUP_FILE), SETUP_FILE);
    const [buttons, hashes] = [requireFile(files, BUTTONS_FILE), requireFile(files, HASHES_FILE)];
    const { ticks, mods } = manifest;
    if (buttons.length !== ticks * MAX_PLAYERS || hashes.length !== (ticks + 1) * 4) {
      throw damagedReplay(`its buttons and hashes are not those of ${ticks} ticks.`);
    }
    if (new Set(mods.map(({ id }) => id)).size < mods.length) throw damagedReplay("it names a mod twice.");
    const storage = mods.filter(({ id }) => files.has(storageFile(id)))
      .map((
        { id },
      ) => [id, parseWithSchema(valuesByName(json), readJsonFile(files, storageFile(id)), storageFile(id))]);
    return { manifest, setup, storage: Object.fromEntries(storage), buttons, hashes };
  });
}

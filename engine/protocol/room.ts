/** The state of a room as clients see it: its players, mods, map and round set-up, with their limits. */
import type { Scenery, TerrainGrid } from "../map/mod.ts";
import type { AssetId, ItemView } from "./frame.ts";

/** The most players and bots in one room, and so the most fish in one round. */
export const MAX_PLAYERS = 8;
/** The most players who can share one screen. */
export const MAX_LOCAL_PLAYERS = 4;
/** In UTF-16 code units, which is how a text field counts. */
export const MAX_NAME_LENGTH = 14;
/** There is a colour for every player, and no two players share one. */
export const COLOR_COUNT = MAX_PLAYERS;
/** Kinds of fish. They differ only in looks. */
export const SPECIES_COUNT = 4;
/** A bot's strengths, from weakest to strongest. */
export const SKILLS = ["easy", "normal", "hard"] as const;

/** One strength of bot. */
export type SkillLevel = (typeof SKILLS)[number];

/** What a player chooses about their fish. `color` and `species` index the client's art. */
export interface Look {
  readonly name: string;
  readonly color: number;
  readonly species: number;
}

/** A person or a bot. A player with neither `owner` nor `bot` is a dummy that stands still. */
export interface PlayerView extends Look {
  /** Never reused in a room. */
  readonly id: number;
  /** The client at whose screen a person plays, and which of its local players they are. */
  readonly owner: { readonly client: number; readonly slot: number } | null;
  readonly bot: SkillLevel | null;
  /** The person's connection is down, and their place is being kept. */
  readonly away: boolean;
  readonly wins: number;
}

/** The state of a room that is sent when it changes, rather than in every frame. */
export interface RoomView {
  readonly players: readonly PlayerView[];
  /** The id of the map for the next round. */
  readonly map: string;
  /** Who has each seat of the round, including those who have since left. Empty in the lobby. */
  readonly seats: readonly PlayerView[];
  readonly paused: boolean;
  /** How fast the round runs, if not at the usual 1. */
  readonly speed?: number;
  readonly mods: readonly ModView[];
  /** The name of the pack for the next round. */
  readonly pack: string;
  /** Changes whenever the files behind asset ids may have. */
  readonly edition: string;
  /** A round has been asked for, and its mods are being loaded. */
  readonly loading: boolean;
  /** The clients that have no players. */
  readonly watchers: readonly number[];
}

/** A mod that the server was asked to run. */
export interface ModView {
  readonly id: string;
  readonly state: "running" | "stopped" | "refused";
  readonly reason?: string;
}

/** A map that the room can play. */
export interface MapView {
  readonly id: string;
  readonly title: string;
  readonly scenery: Scenery;
}

/** The data that stays the same throughout a round. */
export interface RoundSetup {
  /** Counts the room's rounds from 1. */
  readonly number: number;
  readonly map: MapView;
  /**
   * The full collision grid, for prediction. The scenery's own grid leaves out tiles that the map draws with its
   * images.
   */
  readonly terrain: TerrainGrid;
  readonly items: readonly ItemView[];
  /** Mods' images to fetch before they are needed. */
  readonly images: readonly AssetId[];
}

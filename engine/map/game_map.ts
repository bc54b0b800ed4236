/** `GameMap`, a loaded map as the game uses it: terrain, spawn points, item points and scenery. */
import type { Scenery } from "./scenery.ts";
import type { Terrain } from "./terrain.ts";

/** The size of a fish's terrain collider, which every spawn point has room for. */
export const FISH_SIZE = { width: 30, height: 54 } as const;

/** A place on a map, in pixels. */
export interface MapPoint {
  readonly x: number;
  readonly y: number;
}

/** Where an item's centre starts. It may be in mid-air, and is never in a solid cell. */
export interface ItemPoint extends MapPoint {
  /** The item that the map asks for, as its author wrote it, or null for any item. */
  readonly name: string | null;
}

/** An arena. Its top-left corner is at (0, 0). It never changes, so many matches can share one. */
export interface GameMap {
  readonly title: string;
  readonly width: number;
  readonly height: number;
  readonly terrain: Terrain;
  /** Where the centre of a fish can start without overlapping a solid cell. There is at least one. */
  readonly spawns: readonly MapPoint[];
  readonly items: readonly ItemPoint[];
  readonly scenery: Scenery;
  /** What was guessed or left out when the map was read. */
  readonly warnings: readonly string[];
}

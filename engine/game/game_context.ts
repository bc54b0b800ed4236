import type { World } from "../ecs/mod.ts";
import type { GameMap } from "../map/mod.ts";
import type { SpatialQueries } from "../physics/spatial_queries.ts";
import type { GameServices } from "./services.ts";
import type { EffectQueue } from "./presentation/effect_queue.ts";

/** The world of a round. */
export type GameWorld = World<GameServices>;

/** What the game's systems are installed into. */
export interface GameContext {
  readonly world: GameWorld;
  readonly map: GameMap;
  /** The same answers as a context's `physics`, without the checks that a mod's questions need. */
  readonly physics: SpatialQueries;
  readonly effects: EffectQueue;
  warn(message: string): void;
}

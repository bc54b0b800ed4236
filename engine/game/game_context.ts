/** The objects that the game's systems share within one round. */
import type { Author } from "../ecs/internal.ts";
import type { World } from "../ecs/mod.ts";
import type { GameMap } from "../map/mod.ts";
import type { SpatialQueries } from "../physics/spatial_queries.ts";
import type { KillCredit } from "./combat/kill_credit.ts";
import type { GameServices } from "./services.ts";
import type { EffectQueue } from "./presentation/effect_queue.ts";

/** The world of a round. */
export type GameWorld = World<GameServices>;

/** Passed to each `install…` function. */
export interface GameContext {
  readonly world: GameWorld;
  readonly map: GameMap;
  /** Spatial queries like those of a system's `physics`, without the checks that calls from mods need. */
  readonly physics: SpatialQueries;
  readonly effects: EffectQueue;
  readonly credit: KillCredit;
  /** Adds a warning to the round's. `cause` is the mod that it is about, so that its warnings cannot hide another's. */
  warn(message: string, cause?: Author): void;
}

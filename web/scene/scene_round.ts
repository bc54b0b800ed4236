/** The description of a round that the scene needs in order to draw it: scenery, players and images. */
import type { Scenery } from "../../engine/map/mod.ts";
import type { AssetId, ItemView } from "../../engine/protocol/frame.ts";

/** How a player looks. */
export interface ScenePlayer {
  readonly name: string;
  /** An index in `PLAYER_COLORS`. */
  readonly color: number;
  /** An index in `SPECIES`. */
  readonly species: number;
  /** Whether the fish is played at this screen. */
  readonly local: boolean;
}

/** What stays the same through a round. */
export interface SceneRound {
  readonly scenery: Scenery;
  /** The URL of one of the scenery's images. */
  readonly mapImageUrl: (image: string) => string;
  /** In seat order. */
  readonly players: readonly ScenePlayer[];
  readonly items: readonly ItemView[];
  /**
   * Other images that mods may show. They are preloaded, so that the first bullet is not invisible while its image
   * loads.
   */
  readonly images?: readonly AssetId[];
}

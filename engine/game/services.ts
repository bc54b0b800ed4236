/** The `map` and `physics` services that the game adds to the context of every system, observer and coroutine. */
import type { ServiceRequest } from "../ecs/internal.ts";
import type { Vec2 } from "../math/vec2.ts";
import { createPhysics, type Physics } from "../physics/query_api.ts";

/** The map of the round. Its top-left corner is at (0, 0). */
export interface MapInfo {
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /** The centres at which fish start. */
  readonly spawns: readonly Vec2[];
  /**
   * What fills the terrain at a point, given in pixels.
   *
   * @example
   * ```ts
   * const inWall = map.cellAt(300, 400) === "solid";
   * ```
   */
  cellAt(x: number, y: number): "empty" | "solid" | "platform";
  /**
   * The y of the first surface at or below a point that can be stood on, or null above a pit.
   *
   * @example
   * ```ts
   * const x = random.range(0, map.width);
   * const y = map.groundBelow(x, 0);
   * if (y !== null) commands.spawn(Transform({ x, y }), Explosion({ owner }));
   * ```
   */
  groundBelow(x: number, y: number): number | null;
}

/** What the game adds to the context of every system, observer and coroutine. */
export interface GameServices {
  /** The round's map. */
  readonly map: MapInfo;
  /** Rays, overlaps and distances. */
  readonly physics: Physics;
}

type MapSummary = Pick<MapInfo, "width" | "height" | "spawns">;

/**
 * Builds the services on a world's `request` function, natively or inside a sandbox. It makes no request until they are
 * used.
 */
export function gameServices(request: ServiceRequest): GameServices {
  let cached: MapSummary | undefined;
  const summary = (): MapSummary => cached ??= request("map.outline", null) as unknown as MapSummary;
  const map: MapInfo = {
    get width(): number {
      return summary().width;
    },
    get height(): number {
      return summary().height;
    },
    get spawns(): readonly Vec2[] {
      return summary().spawns;
    },
    cellAt: (x, y) => request("map.cellAt", [x, y]) as ReturnType<MapInfo["cellAt"]>,
    groundBelow: (x, y) => request("map.groundBelow", [x, y]) as number | null,
  };
  return { map, physics: createPhysics(request) };
}

import type { Request } from "../ecs/mod.ts";
import type { Cell, MapPoint } from "../map/mod.ts";
import { createPhysics, type Physics } from "../physics/service.ts";

/** The map of the round. Its top-left corner is at (0, 0). */
export interface MapInfo {
  readonly width: number;
  readonly height: number;
  /** The centres at which fish start. */
  readonly spawns: readonly MapPoint[];
  /** What fills the terrain at a point. */
  cellAt(x: number, y: number): Cell;
  /** The y of the first surface at or below a point that can be stood on, or null above a pit. */
  groundBelow(x: number, y: number): number | null;
}

/** What the game adds to the context of every system, observer and coroutine. */
export interface GameServices {
  readonly map: MapInfo;
  readonly physics: Physics;
}

type Outline = Pick<MapInfo, "width" | "height" | "spawns">;

/** Builds the services on a world's `request`, natively or inside a sandbox. It asks for nothing until they are used. */
export function gameServices(request: Request): GameServices {
  let known: Outline | undefined;
  const outline = (): Outline => known ??= request("map.outline", null) as unknown as Outline;
  const map: MapInfo = {
    get width(): number {
      return outline().width;
    },
    get height(): number {
      return outline().height;
    },
    get spawns(): readonly MapPoint[] {
      return outline().spawns;
    },
    cellAt: (x, y) => request("map.cellAt", [x, y]) as Cell,
    groundBelow: (x, y) => request("map.groundBelow", [x, y]) as number | null,
  };
  return { map, physics: createPhysics(request) };
}

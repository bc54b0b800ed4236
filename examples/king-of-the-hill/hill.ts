/** Builds the hill's entity, and answers questions about its position. */
import { BotGoal, type Bundle, Emitter, type MapInfo, Sprite, Transform, type Vec2 } from "@rockpool/sdk";
import { Hill } from "./components.ts";

const REACH = { x: 64, y: 56 };

/** The hill's components. It stands at one of the map's spawn points, because a fish can reach all of those. */
export function hillAt(map: MapInfo, spot: number): Bundle {
  const { x, y } = map.spawns[spot];
  return [
    [Hill({ spot }), Transform({ x, y: (map.groundBelow(x, y) ?? y) - 28 }), BotGoal({ radius: REACH.y - 16 })],
    Sprite({ image: "hill.svg", offsetY: -36, layer: "back" }),
    Emitter({ shape: "spark", color: 0xffc93c, speed: 70, gravity: -120, seconds: 0.9 }),
  ];
}

export function isOnHill(fish: Vec2, hill: Vec2): boolean {
  return Math.abs(fish.x - hill.x) <= REACH.x && Math.abs(fish.y - hill.y) <= REACH.y;
}

/** Where the hill is, in words, since the camera follows the fish and may leave it out of sight. */
export function describePosition({ x, y }: Vec2, map: MapInfo): string {
  const third = (share: number): number => share < 1 / 3 ? 0 : share < 2 / 3 ? 1 : 2;
  return `${["top", "middle", "bottom"][third(y / map.height)]} ${["left", "centre", "right"][third(x / map.width)]}`;
}

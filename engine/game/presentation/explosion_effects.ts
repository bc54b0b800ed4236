/** The flash, smoke, sound and camera shake of an explosion. */
import type { Vec2 } from "../../math/mod.ts";
import type { Effect } from "../../protocol/frame.ts";

const MAX_SHOWN_RADIUS = 600;

/** The size of the ring shows how far the explosion reached. */
export function explosionEffects({ x, y }: Vec2, radius: number): Effect[] {
  const reach = Math.min(radius, MAX_SHOWN_RADIUS);
  const burst = { kind: "particles", x, y, direction: 0, spread: 2 * Math.PI, gravity: 0 } as const;
  return [
    { ...burst, shape: "ring", count: 1, color: 0xfff4dc, size: 2 * reach, speed: 0, seconds: 0.25 },
    { ...burst, shape: "smoke", count: 12, color: 0xff8a3d, size: reach * 0.55, speed: reach * 1.8, seconds: 0.45 },
    { ...burst, shape: "spark", count: 18, color: 0xffc93c, size: 9, speed: reach * 4, seconds: 0.35 },
    { ...burst, shape: "bubble", count: 12, color: 0xffffff, size: 10, speed: reach * 1.5, gravity: -260, seconds: 1 },
    { kind: "sound", file: "", wave: "noise", pitch: 700, endPitch: 45, seconds: 0.5, volume: 0.8 },
    { kind: "shake", strength: Math.min(14, reach / 12), seconds: 0.1 },
  ];
}

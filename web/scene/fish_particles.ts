/** Defines the particle bursts that go with each thing that a fish does, such as jumping, landing and dying. */
import type { FishEffect, FishView } from "../../engine/protocol/frame.ts";
import { PIVOT_HEIGHT } from "../art/fish_parts.ts";
import type { Burst, ParticleShape } from "./particles.ts";

const UP = -Math.PI / 2;
const FOAM = 0xd8fbff;
const SILT = 0xfff0d0;
const GOLD = 0xffe45c;

/** A visual effect on a fish: an action that a frame reports, or one that the scene derives from poses and kills. */
export type FishVisualEffect =
  | FishEffect["action"]
  | "die"
  | "sink"
  | "vanish"
  | "paddle"
  | "step"
  | "skid"
  | "breathe"
  | "cheer";

/** Returns the particle bursts for an effect. `color` is the fish's colour. */
export function burstsFor(
  effect: FishVisualEffect,
  fish: Pick<FishView, "x" | "y" | "facing">,
  color: number,
): Burst[] {
  const feet = fish.y + PIVOT_HEIGHT - 3;
  const hand = { x: fish.x + fish.facing * 20, y: fish.y + 8 };
  const behind = fish.facing > 0 ? Math.PI + 0.4 : -0.4;
  const burst = (count: number, shape: ParticleShape, size: number, rest: Partial<Burst>): Burst => ({
    x: fish.x,
    y: fish.y,
    color: FOAM,
    speed: 0,
    direction: UP,
    spread: Math.PI * 2,
    gravity: shape === "bubble" ? -170 : 0,
    seconds: shape === "bubble" ? 0.9 : 0.35,
    count,
    shape,
    size,
    ...rest,
  });
  switch (effect) {
    case "jump":
      return [burst(5, "bubble", 8, { y: feet, speed: 90, spread: 3, seconds: 0.6 })];
    case "paddle":
      return [burst(2, "bubble", 7, { y: feet + 8, speed: 130, direction: -UP, spread: 2.4, seconds: 0.5 })];
    case "land":
      return [-0.2, Math.PI + 0.2].map((direction) =>
        burst(2, "smoke", 13, { y: feet, color: SILT, speed: 120, direction, spread: 0.4 })
      );
    case "step":
      return [burst(1, "smoke", 9, { y: feet, color: SILT, speed: 40, direction: behind, spread: 0.6 })];
    case "slide":
    case "skid":
      return [burst(2, "smoke", 16, { y: feet - 4, color: SILT, speed: 90, direction: behind, spread: 0.8 })];
    case "breathe":
      return [
        burst(2, "bubble", 6, { x: fish.x + fish.facing * 31, y: fish.y - 6, speed: 25, gravity: -90, seconds: 1.4 }),
      ];
    case "pickUp":
      return [
        burst(1, "ring", 64, { ...hand, color: GOLD }),
        burst(6, "spark", 11, { ...hand, color: GOLD, speed: 150 }),
      ];
    case "throw":
      return [burst(3, "bubble", 7, { ...hand, speed: 90, seconds: 0.5 })];
    case "empty":
      return [
        burst(2, "smoke", 11, { x: hand.x + fish.facing * 18, y: hand.y, color: 0xb9c8dc, speed: 40, spread: 1 }),
      ];
    case "respawn":
      return [burst(2, "ring", 170, { color, seconds: 0.5 }), burst(14, "bubble", 13, { speed: 190 })];
    case "die":
      return [
        burst(1, "ring", 200, { color, seconds: 0.45 }),
        burst(12, "shard", 12, { color, speed: 380, gravity: 700, seconds: 0.9 }),
        burst(10, "bubble", 13, { speed: 220, seconds: 1.2 }),
        burst(7, "spark", 15, { color: GOLD, speed: 400, seconds: 0.5 }),
        burst(1, "impact", 110, { color: 0xffffff, seconds: 0.2 }),
      ];
    case "sink":
      return [
        burst(22, "bubble", 16, { speed: 460, spread: 0.7, seconds: 1.3 }),
        burst(9, "shard", 12, { color, speed: 620, spread: 0.8, gravity: 900, seconds: 1 }),
        burst(1, "ghost", 46, { color: 0xffffff, speed: 110, spread: 0, seconds: 1.6 }),
      ];
    case "vanish":
      return [
        burst(7, "smoke", 26, { y: fish.y + 10, speed: 100, seconds: 0.45 }),
        burst(1, "ghost", 46, { color: 0xffffff, speed: 65, spread: 0, seconds: 1.6 }),
      ];
    case "cheer":
      return [color, GOLD, 0xffffff].map((each) =>
        burst(2, "shard", 8, { y: fish.y - 40, color: each, speed: 300, spread: 1.8, gravity: 420, seconds: 1.3 })
      );
  }
}

/** Interpolates fish and sprites between two frames, and holds the small numeric functions that the scene shares. */
import type { FishView, SpriteView } from "../../engine/protocol/frame.ts";
import type { FramePair } from "./jitter_buffer.ts";

/** Anything that moves more pixels than this in a tick has been teleported, and is not interpolated. */
const MAX_DISTANCE_PER_TICK = 90;

/** The properties of a sprite that are interpolated. */
export interface SpriteTransform {
  x: number;
  y: number;
  rotation: number;
  scaleX: number;
  scaleY: number;
  alpha: number;
}

/** Creates a transform with the same scale on both axes. */
export function uniformTransform(x: number, y: number, scale = 1, rotation = 0, alpha = 1): SpriteTransform {
  return { x, y, rotation, scaleX: scale, scaleY: scale, alpha };
}

/** The number that lies `amount` of the way from one to another. */
export function lerp(from: number, to: number, amount: number): number {
  return from + (to - from) * amount;
}

/** The nearest number to `value` from `low` to `high`. */
export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** The remainder of `value` after dividing by `length`, which is never negative. */
export function wrap(value: number, length: number): number {
  return value - Math.floor(value / length) * length;
}

/**
 * Exponential smoothing: the fraction of the remaining distance to cover in `seconds`, for a time constant of `lag`.
 */
export function smoothingFactor(seconds: number, lag: number): number {
  return 1 - Math.exp(-seconds / lag);
}

function teleported(from: FishView | SpriteView, to: FishView | SpriteView, pair: FramePair): boolean {
  return (to.x - from.x) ** 2 + (to.y - from.y) ** 2 > (MAX_DISTANCE_PER_TICK * (pair.to.tick - pair.from.tick)) ** 2;
}

/** Whether a fish is neither dead nor out of the round. */
export function isAlive({ pose }: FishView): boolean {
  return pose !== "dead" && pose !== "gone";
}

/** Interpolates every fish between two frames. A fish that respawns or teleports does not slide to its new position. */
export function interpolateFish(pair: FramePair): FishView[] {
  return pair.from.fish.map((from, seat) => {
    const to = pair.to.fish[seat];
    if (!to || to.pose === "gone" || (!isAlive(from) && isAlive(to)) || teleported(from, to, pair)) return from;
    return { ...from, x: lerp(from.x, to.x, pair.amount), y: lerp(from.y, to.y, pair.amount) };
  });
}

/** Writes a sprite's interpolated transform into `out`, which saves an allocation for each of thousands of sprites. */
export function interpolateSprite(
  from: SpriteView,
  next: SpriteView | undefined,
  pair: FramePair,
  out: SpriteTransform,
): void {
  const to = next && !teleported(from, next, pair) ? next : from;
  const { amount } = pair;
  out.x = lerp(from.x, to.x, amount);
  out.y = lerp(from.y, to.y, amount);
  out.alpha = lerp(from.alpha, to.alpha, amount);
  // A sprite that flips does so at once, because interpolating its scale would squeeze it flat.
  const shapeAmount = from.scaleX * to.scaleX < 0 || from.scaleY * to.scaleY < 0 ? 0 : amount;
  const turn = to.rotation - from.rotation;
  out.rotation = from.rotation + (turn - Math.round(turn / (2 * Math.PI)) * 2 * Math.PI) * shapeAmount;
  out.scaleX = lerp(from.scaleX, to.scaleX, shapeAmount);
  out.scaleY = lerp(from.scaleY, to.scaleY, shapeAmount);
}

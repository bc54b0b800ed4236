export { MAX_PLAYERS } from "../protocol/room.ts";

/** The length of a tick. */
export const TICK_SECONDS = 1 / 60;

/** How fast a fish runs, jumps and falls until a mod changes it. */
export const AGILITY = { run: 250, jump: 700, gravity: 1800 } as const;

/** A fish's hand, from its centre. It is high enough that a shot from a standing fish passes over a crouching one. */
export const HAND = { x: 12, y: 0, low: 16 } as const;

/** The whole number of ticks nearest to a time. */
export function ticksIn(seconds: number): number {
  return Math.round(seconds / TICK_SECONDS);
}

/** What is left of a timer one tick later. It reaches exactly 0 on time, which plain subtraction can miss by a tick. */
export function tickDown(seconds: number): number {
  const left = seconds - TICK_SECONDS;
  return left < 1e-6 ? 0 : left;
}

/** The nearest number from `min` to `max`. */
export function clamp(value: number, min: number, max: number): number {
  return value < min ? min : value > max ? max : value;
}

/** A coordinate that is safe to add to and to draw, whatever a mod has written. */
export function onMap(coordinate: number): number {
  return clamp(coordinate, -1e6, 1e6);
}

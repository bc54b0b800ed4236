import { FISH_SIZE, type Terrain } from "../../map/mod.ts";
import type { ButtonMask } from "../../protocol/buttons.ts";
import { DOWN, JUMP, LEFT, RIGHT } from "../fish/buttons.ts";
import { type FishAgility, type FishState, stepFish } from "../fish/movement.ts";
import { AGILITY } from "../fish/constants.ts";
import { TICK_SECONDS } from "../ticks.ts";

/** A short plan of button presses. It steers by position, so it survives a start that is a little off. */
export interface Manoeuvre {
  /** `"left"` and `"right"` walk until the ground ends or a pad fires. `"run"` goes straight to the steering. */
  readonly start: "jump" | "drop" | "left" | "right" | "run" | "crouch";
  readonly toX: number;
  /** Ticks in the air before steering begins, which gets a fish round an overhang. */
  readonly wait: number;
  readonly float: boolean;
}

/** How far a manoeuvre has got, in ticks. */
export interface ManoeuvreProgress {
  age: number;
  airborne: number;
}

/** A pad that throws a fish upwards, by the middle of its base. */
export interface LaunchPad {
  readonly x: number;
  readonly y: number;
  readonly speed: number;
}

/** All that stands still in a round. */
export interface StaticLevel {
  readonly terrain: Terrain;
  readonly pads: readonly LaunchPad[];
}

/** Where a rehearsal left the fish. */
export interface ManoeuvreResult {
  readonly end: "standing" | "fell" | "stopped";
  readonly ticks: number;
  readonly fish: FishState;
}

/** How close to a place a running fish can be sure to stop. */
export const STOP_TOLERANCE = AGILITY.run * TICK_SECONDS / 2 + 0.1;

const PAD_REACH = 16 + FISH_SIZE.width / 2;
const PAD_HEIGHT = 8;
const MAX_SIMULATED_TICKS = 200;
/** A manoeuvre that has not left the ground by now never will. */
const MAX_RUN_UP_TICKS = 14;

/** The button that takes a fish towards `x`, or none once it is there. */
export function towards(fish: FishState, x: number): ButtonMask {
  return Math.abs(x - fish.x) <= STOP_TOLERANCE ? 0 : x > fish.x ? RIGHT : LEFT;
}

/** The buttons for the next tick of a manoeuvre, which moves its progress on. */
export function stepManoeuvre(move: Manoeuvre, progress: ManoeuvreProgress, fish: FishState): ButtonMask {
  if (!fish.grounded) progress.airborne++;
  const startsWithJump = move.start === "jump" || move.start === "drop";
  if (startsWithJump && progress.age === 0) {
    // Only a fresh press jumps.
    if (fish.held & JUMP) return 0;
    progress.age++;
    return move.start === "drop" ? JUMP | DOWN : JUMP | (move.wait === 0 ? towards(fish, move.toX) : 0);
  }
  progress.age++;
  if (move.start === "crouch") return DOWN;
  if (progress.airborne === 0 && move.start === "left") return LEFT;
  if (progress.airborne === 0 && move.start === "right") return RIGHT;
  const steering = progress.airborne >= move.wait ? towards(fish, move.toX) : 0;
  const floats = move.float && !fish.grounded && fish.vy > 0 && fish.grace === 0 && Math.abs(move.toX - fish.x) > 8;
  return steering | (floats ? JUMP : 0);
}

/** Whether a manoeuvre has run its course. */
export function isOver(move: Manoeuvre, progress: ManoeuvreProgress, fish: FishState): boolean {
  if (!fish.grounded || fish.vy < 0) return false;
  return progress.airborne > 0 || progress.age >= MAX_RUN_UP_TICKS ||
    (move.start === "run" && progress.age > 0 && towards(fish, move.toX) === 0);
}

/** Whether a fish at this place would set off a pad. */
export function touchesPad(pad: LaunchPad, x: number, y: number): boolean {
  const feet = y + FISH_SIZE.height / 2;
  return Math.abs(x - pad.x) < PAD_REACH && feet > pad.y - PAD_HEIGHT && feet - FISH_SIZE.height < pad.y;
}

/**
 * Plays a manoeuvre out on a copy of a fish, with the game's own movement. It goes on for `atLeast` ticks even if the
 * manoeuvre ends sooner, and stops as soon as `stop` says so.
 */
export function simulateManoeuvre(
  level: StaticLevel,
  from: FishState,
  move: Manoeuvre,
  { progress: initial, agility, atLeast = 0, stop }: {
    readonly progress?: ManoeuvreProgress;
    readonly agility?: FishAgility;
    readonly atLeast?: number;
    readonly stop?: (fish: FishState, tick: number) => boolean;
  } = {},
): ManoeuvreResult {
  const { terrain, pads } = level;
  const fish = { ...from };
  const progress = { age: initial?.age ?? 0, airborne: initial?.airborne ?? 0 };
  const bottom = terrain.rows * terrain.tileHeight;
  let lastPad: LaunchPad | undefined;
  for (let ticks = 1; ticks <= MAX_SIMULATED_TICKS && fish.y < bottom; ticks++) {
    stepFish(fish, stepManoeuvre(move, progress, fish), terrain, agility);
    for (const pad of pads) {
      if (pad !== lastPad && fish.vy >= 0 && touchesPad(pad, fish.x, fish.y)) {
        [lastPad, fish.vy] = [pad, -pad.speed];
      }
    }
    if (stop?.(fish, ticks)) return { end: "stopped", ticks, fish };
    if (ticks >= atLeast && isOver(move, progress, fish)) return { end: "standing", ticks, fish };
  }
  const overGround = terrain.groundBelow(fish.x, fish.y) !== null;
  return { end: overGround ? "standing" : "fell", ticks: MAX_SIMULATED_TICKS, fish };
}

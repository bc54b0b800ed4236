/** Manoeuvres: short button sequences, such as a jump to a given x, that a bot can perform or simulate ahead. */
import { FISH_SIZE, type Terrain } from "../../map/mod.ts";
import type { ButtonMask } from "../../protocol/buttons.ts";
import { DOWN, JUMP, LEFT, RIGHT } from "../fish/buttons.ts";
import { type FishAgility, type FishState, stepFish } from "../fish/movement.ts";
import { AGILITY } from "../fish/constants.ts";
import { TICK_SECONDS } from "../ticks.ts";

/** A manoeuvre steers by position, not by timing, so it still works from a start that is slightly off. */
export interface Manoeuvre {
  /**
   * How it begins. `"left"` and `"right"` walk until the ground ends or a pad fires. `"run"` steers to `toX` at once.
   */
  readonly start: "jump" | "drop" | "left" | "right" | "run" | "crouch";
  readonly toX: number;
  /** Ticks in the air before steering towards `toX` begins. Waiting gets a fish round an overhang. */
  readonly wait: number;
  /** Whether the fish holds jump as it falls, to float farther. */
  readonly float: boolean;
}

/** Ticks since a manoeuvre began, and how many of them were spent in the air. */
export interface ManoeuvreProgress {
  age: number;
  airborne: number;
}

/** A pad that throws a fish upwards. `x` and `y` are the middle of its base. */
export interface LaunchPad {
  readonly x: number;
  readonly y: number;
  readonly speed: number;
}

/** The parts of a map that bots assume never move: terrain and launch pads. */
export interface StaticLevel {
  readonly terrain: Terrain;
  readonly pads: readonly LaunchPad[];
}

/** How a simulated manoeuvre ended, and the state of the fish at that point. */
export interface ManoeuvreResult {
  readonly end: "standing" | "fell" | "stopped";
  readonly ticks: number;
  readonly fish: FishState;
}

/** How close to a given x a running fish can be sure to stop: just over half a tick's travel. */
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

/** Returns the buttons for the next tick of a manoeuvre, and advances `progress`. */
export function stepManoeuvre(move: Manoeuvre, progress: ManoeuvreProgress, fish: FishState): ButtonMask {
  if (!fish.grounded) progress.airborne++;
  const startsWithJump = move.start === "jump" || move.start === "drop";
  if (startsWithJump && progress.age === 0) {
    // A jump needs a new press, so release the button for a tick first.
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

/** Whether a manoeuvre has finished. */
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
 * Simulates a manoeuvre on a copy of a fish, with the game's own movement code. It runs for `atLeast` ticks even if the
 * manoeuvre ends sooner, and stops as soon as `stop` returns true.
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

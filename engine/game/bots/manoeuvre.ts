import { FISH_SIZE, type Terrain } from "../../map/mod.ts";
import type { ButtonMask } from "../../protocol/buttons.ts";
import { DOWN, JUMP, LEFT, RIGHT } from "../fish/buttons.ts";
import { type FishAgility, type FishState, stepFish } from "../fish/movement.ts";
import { AGILITY } from "../fish/physique.ts";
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
export interface Progress {
  age: number;
  airborne: number;
}

/** A pad that throws a fish upwards, by the middle of its base. */
export interface Spring {
  readonly x: number;
  readonly y: number;
  readonly speed: number;
}

/** All that stands still in a round. */
export interface Course {
  readonly terrain: Terrain;
  readonly springs: readonly Spring[];
}

/** Where a rehearsal left the fish. */
export interface Outcome {
  readonly end: "standing" | "fell" | "stopped";
  readonly ticks: number;
  readonly fish: FishState;
}

/** How close to a place a running fish can be sure to stop. */
export const NEAR = AGILITY.run * TICK_SECONDS / 2 + 0.1;

const SPRING_REACH = 16 + FISH_SIZE.width / 2;
const SPRING_HEIGHT = 8;
const LONGEST_FLIGHT = 200;
/** A manoeuvre that has not left the ground by now never will. */
const LONGEST_RUN_UP = 14;

/** The button that takes a fish towards `x`, or none once it is there. */
export function towards(fish: FishState, x: number): ButtonMask {
  return Math.abs(x - fish.x) <= NEAR ? 0 : x > fish.x ? RIGHT : LEFT;
}

/** The buttons for the next tick of a manoeuvre, which moves its progress on. */
export function perform(move: Manoeuvre, progress: Progress, fish: FishState): ButtonMask {
  if (!fish.grounded) progress.airborne++;
  const leaps = move.start === "jump" || move.start === "drop";
  if (leaps && progress.age === 0) {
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
export function isOver(move: Manoeuvre, progress: Progress, fish: FishState): boolean {
  if (!fish.grounded || fish.vy < 0) return false;
  return progress.airborne > 0 || progress.age >= LONGEST_RUN_UP ||
    (move.start === "run" && progress.age > 0 && towards(fish, move.toX) === 0);
}

/** Whether a fish at this place would set off a pad. */
export function touches(spring: Spring, x: number, y: number): boolean {
  const feet = y + FISH_SIZE.height / 2;
  return Math.abs(x - spring.x) < SPRING_REACH && feet > spring.y - SPRING_HEIGHT && feet - FISH_SIZE.height < spring.y;
}

/**
 * Plays a manoeuvre out on a copy of a fish, with the game's own movement. It goes on for `atLeast` ticks even if the
 * manoeuvre ends sooner, and stops as soon as `stop` says so.
 */
export function rehearse(
  course: Course,
  from: FishState,
  move: Manoeuvre,
  { progress: begun, agility, atLeast = 0, stop }: {
    readonly progress?: Progress;
    readonly agility?: FishAgility;
    readonly atLeast?: number;
    readonly stop?: (fish: FishState, tick: number) => boolean;
  } = {},
): Outcome {
  const { terrain, springs } = course;
  const fish = { ...from };
  const progress = { age: begun?.age ?? 0, airborne: begun?.airborne ?? 0 };
  const bottom = terrain.rows * terrain.tileHeight;
  let sprung: Spring | undefined;
  for (let ticks = 1; ticks <= LONGEST_FLIGHT && fish.y < bottom; ticks++) {
    stepFish(fish, perform(move, progress, fish), terrain, agility);
    for (const spring of springs) {
      if (spring !== sprung && fish.vy >= 0 && touches(spring, fish.x, fish.y)) {
        [sprung, fish.vy] = [spring, -spring.speed];
      }
    }
    if (stop?.(fish, ticks)) return { end: "stopped", ticks, fish };
    if (ticks >= atLeast && isOver(move, progress, fish)) return { end: "standing", ticks, fish };
  }
  const overGround = terrain.groundBelow(fish.x, fish.y) !== null;
  return { end: overGround ? "standing" : "fell", ticks: LONGEST_FLIGHT, fish };
}

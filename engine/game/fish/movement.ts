/**
 * How a fish runs, jumps, floats and slides through terrain. It needs no world, so the game, client prediction and bot
 * planning all use the same code.
 */
import { FISH_SIZE, type Terrain } from "../../map/mod.ts";
import { moveBox } from "../../physics/move_box.ts";
import type { ButtonMask } from "../../protocol/buttons.ts";
import type { Pose } from "../../protocol/frame.ts";
import { TICK_SECONDS, ticksIn } from "../ticks.ts";
import { DOWN, JUMP, LEFT, RIGHT, SLIDE } from "./buttons.ts";
import { AGILITY } from "./constants.ts";

/** Everything that decides where a fish goes next, as plain data. Timers count ticks. */
export interface FishState {
  x: number;
  y: number;
  /** `vx - drive` is an outside push, such as recoil, which decays over time. */
  vx: number;
  vy: number;
  /** The part of `vx` that comes from the fish's own running or sliding. */
  drive: number;
  facing: -1 | 1;
  grounded: boolean;
  crouching: boolean;
  /** A fish can float once in each flight, by pressing jump again and holding it. */
  float: "ready" | "floating" | "spent";
  /** Coyote time: how much longer a jump still works after leaving the ground. */
  grace: number;
  /** Jump buffer: how much longer a jump that was pressed before landing is remembered. */
  eagerJump: number;
  /** The time left of the current slide. */
  sliding: number;
  /** The time until the fish can slide again. */
  slideRest: number;
  /** The buttons of the previous tick, used to detect new presses. */
  held: ButtonMask;
}

/** How fast a fish runs, jumps and falls. */
export interface FishAgility {
  readonly run: number;
  readonly jump: number;
  readonly gravity: number;
}

/** An action that began in a step, for which clients play a sound. */
export type FishAction = "jump" | "land" | "slide";

const JUMP_GRACE_TICKS = ticksIn(0.15);
const JUMP_BUFFER_TICKS = ticksIn(0.1);
const FLOAT_SPEED = 100;
const SLIDE_SPEED = 800;
const SLIDE_TICKS = ticksIn(0.1);
const SLIDE_COOLDOWN_TICKS = ticksIn(0.4);
const PUSH_KEPT = { ground: 0.86, air: 0.91 };
const MIN_PUSH = 10;
const HARD_LANDING_SPEED = 200;
const MAX_CORNER_CORRECTION = 8;
const MAX_SPEED = 6000;

/** A fish at rest at a place, which may be in mid-air. */
export function restingFish(x: number, y: number, terrain: Terrain): FishState {
  const place = moveBox(terrain, { x, y, ...FISH_SIZE }, 0, 0);
  return {
    x: place.x,
    y: place.y,
    vx: 0,
    vy: 0,
    drive: 0,
    facing: 1,
    grounded: place.grounded,
    crouching: false,
    float: "ready",
    grace: 0,
    eagerJump: 0,
    sliding: 0,
    slideRest: 0,
    held: 0,
  };
}

/** Advances `fish` by one tick, in place, and returns the action that it began, if any. */
export function stepFish(
  fish: FishState,
  buttons: ButtonMask,
  terrain: Terrain,
  agility: FishAgility = AGILITY,
): FishAction | null {
  const pressed = buttons & ~fish.held;
  fish.held = buttons;
  if (fish.vy < 0) leaveGround(fish);
  const push = clampSpeed(fish.vx - fish.drive);

  const takeOff = decideJump(fish, buttons, pressed, terrain);
  if (takeOff === "jump") fish.vy = -agility.jump;
  const slid = decideDrive(fish, buttons, pressed, agility.run);

  const before = clampSpeed(fish.vy);
  fish.vy = clampSpeed(before + agility.gravity * TICK_SECONDS);
  if (fish.float === "floating") fish.vy = Math.min(fish.vy, FLOAT_SPEED);
  // Moving by the mean of the old and new speeds makes the arc an exact parabola.
  const fall = fish.float === "floating" && fish.vy === FLOAT_SPEED ? FLOAT_SPEED : (before + fish.vy) / 2;
  const landed = moveAndCollide(fish, push, fall, takeOff === "drop", terrain);

  if (takeOff === "jump") return "jump";
  return slid ? "slide" : landed ? "land" : null;
}

/** The pose of a living fish. */
export function poseOf(fish: FishState): Pose {
  if (fish.sliding > 0) return "slide";
  if (fish.crouching) return "crouch";
  if (fish.grounded) return fish.drive === 0 ? "idle" : "run";
  if (fish.vy < 0) return "jump";
  return fish.float === "floating" ? "float" : "fall";
}

function decideJump(
  fish: FishState,
  buttons: ButtonMask,
  pressed: ButtonMask,
  terrain: Terrain,
): "jump" | "drop" | null {
  const supported = fish.grounded || fish.grace > 0;
  fish.grace = fish.grounded ? JUMP_GRACE_TICKS : Math.max(0, fish.grace - 1);
  fish.eagerJump = pressed & JUMP ? JUMP_BUFFER_TICKS : Math.max(0, fish.eagerJump - 1);

  if (fish.eagerJump > 0 && supported) {
    const drops = (buttons & DOWN) !== 0 && moveBox(terrain, boxOf(fish), 0, 0).onPlatform;
    fish.eagerJump = 0;
    leaveGround(fish);
    return drops ? "drop" : "jump";
  }
  if (pressed & JUMP && fish.float === "ready") fish.float = "floating";
  if (!(buttons & JUMP) && fish.float === "floating") fish.float = "spent";
  return null;
}

/** Returns whether a slide began. */
function decideDrive(fish: FishState, buttons: ButtonMask, pressed: ButtonMask, run: number): boolean {
  const direction = (buttons & RIGHT ? 1 : 0) - (buttons & LEFT ? 1 : 0);
  fish.sliding = Math.max(0, fish.sliding - 1);
  fish.slideRest = Math.max(0, fish.slideRest - 1);
  if (direction !== 0 && fish.sliding === 0) fish.facing = direction > 0 ? 1 : -1;

  const slides = (pressed & SLIDE) !== 0 && fish.grounded && fish.slideRest === 0;
  if (slides) {
    fish.sliding = SLIDE_TICKS;
    fish.slideRest = SLIDE_COOLDOWN_TICKS;
  }
  fish.crouching = fish.grounded && (buttons & DOWN) !== 0;
  fish.drive = fish.sliding > 0 ? fish.facing * SLIDE_SPEED : fish.crouching ? 0 : clampSpeed(direction * run);
  return slides;
}

/** Returns whether the fish landed hard. */
function moveAndCollide(fish: FishState, push: number, fall: number, drops: boolean, terrain: Terrain): boolean {
  const dy = fall * TICK_SECONDS;
  const moved = moveBox(terrain, boxOf(fish), (fish.drive + push) * TICK_SECONDS, dy, drops);
  const correctedX = moved.hitY < 0 ? cornerCorrection(moved.x, fish.y, dy, fish.drive, terrain) : null;
  fish.x = correctedX ?? moved.x;
  fish.y = correctedX === null ? moved.y : fish.y + dy;

  const kept = push * (fish.grounded ? PUSH_KEPT.ground : PUSH_KEPT.air);
  fish.vx = fish.drive + (Math.abs(kept) < MIN_PUSH ? 0 : kept);
  if (moved.hitX !== 0) fish.vx = fish.drive = 0;

  const landed = moved.grounded && !fish.grounded && fall > HARD_LANDING_SPEED;
  fish.grounded = moved.grounded && fall >= 0;
  if (fish.grounded || (moved.hitY < 0 && correctedX === null)) fish.vy = 0;
  if (fish.grounded) fish.float = "ready";
  return landed;
}

/** The x that lets a jumping fish slip past the corner of a ceiling that it only clips, or null if there is none. */
function cornerCorrection(x: number, y: number, dy: number, drive: number, terrain: Terrain): number | null {
  const { width, height } = FISH_SIZE;
  for (let distance = 1; distance <= MAX_CORNER_CORRECTION; distance++) {
    for (const shift of [distance, -distance]) {
      if (shift * drive >= 0 && !terrain.overlapsSolid(x + shift, y + dy / 2, width, height - dy)) return x + shift;
    }
  }
  return null;
}

function leaveGround(fish: FishState): void {
  fish.grounded = false;
  fish.grace = 0;
  fish.sliding = 0;
}

function boxOf({ x, y }: FishState): { x: number; y: number; width: number; height: number } {
  return { x, y, width: FISH_SIZE.width, height: FISH_SIZE.height };
}

function clampSpeed(speed: number): number {
  return Math.max(-MAX_SPEED, Math.min(MAX_SPEED, speed));
}

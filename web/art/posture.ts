/**
 * The procedural animations of a fish. Each gives the angles of its joints, its lean and its stretch at a given time.
 */
import type { Pose } from "../../engine/protocol/frame.ts";
import type { Face } from "./species/mod.ts";

/** The name of an animation: one for each visible pose of the game, and the winner's cheer. */
export type FishAnimation = Exclude<Pose, "gone"> | "cheer";

const REST = {
  /** The whole fish: how far it drops, leans forward (radians) and stretches upward. */
  drop: 0,
  lean: 0,
  stretch: 1,
  /** How far the body sinks over the legs. */
  bob: 0,
  /** The angle of each joint, in radians clockwise. Limbs hang straight down at 0. */
  tail: 0,
  crest: 0,
  nearArm: 0.35,
  farArm: -0.5,
  nearLeg: 0,
  farLeg: 0,
  nearLift: 0,
  farLift: 0,
  /** How far the near arm has moved to where items are held, from 0 to 1. */
  reach: 0,
};

/** The joint angles and offsets of a fish's body at one moment. */
export type Posture = Readonly<typeof REST>;

const { sin, cos, abs, max } = Math;

const ANIMATIONS: Record<FishAnimation, (time: number) => Partial<Posture>> = {
  idle: (t) => ({
    stretch: 1 + sin(t * 3.4) * 0.022,
    bob: sin(t * 3.4 - 2.4) * 0.7,
    tail: sin(t * 3.4 - 1) * 0.18,
    crest: sin(t * 3.4 - 1.6) * 0.07,
    nearArm: 0.35 + sin(t * 3.4) * 0.14,
    farArm: -0.5 - sin(t * 3.4) * 0.14,
  }),
  run: (t) => ({
    lean: 0.17,
    drop: -abs(cos(t * 19)) * 3.5,
    stretch: 1 + cos(t * 38) * 0.05,
    tail: 0.15 + sin(t * 19) * 0.5,
    crest: -0.14 + sin(t * 38) * 0.1,
    nearArm: 0.5 - sin(t * 19) * 1.2,
    farArm: -0.5 + sin(t * 19) * 1.1,
    nearLeg: sin(t * 19) * 1.35 - 0.1,
    farLeg: -sin(t * 19) * 1.35 - 0.1,
    nearLift: max(0, -cos(t * 19)) * 3,
    farLift: max(0, cos(t * 19)) * 3,
  }),
  jump: (t) => ({
    stretch: 1.13,
    lean: -0.08,
    tail: -0.6 + sin(t * 26) * 0.25,
    crest: -0.2,
    nearArm: 0.9,
    farArm: -2.3,
    nearLeg: 0.7,
    farLeg: -0.6,
    farLift: 2,
  }),
  fall: (t) => ({
    stretch: 1.04,
    lean: 0.1,
    tail: 0.55 + sin(t * 22) * 0.15,
    crest: 0.16,
    nearArm: 2 + sin(t * 26) * 0.4,
    farArm: -2 + sin(t * 26) * 0.4,
    nearLeg: 0.3 + sin(t * 20) * 0.4,
    farLeg: -0.5 - sin(t * 20) * 0.4,
  }),
  float: (t) => ({
    stretch: 0.92 + sin(t * 16) * 0.025,
    lean: sin(t * 5) * 0.1,
    tail: sin(t * 24) * 0.55,
    crest: sin(t * 12) * 0.12,
    nearArm: 1.6 + sin(t * 32) * 0.9,
    farArm: -1.6 - sin(t * 32) * 0.9,
    nearLeg: 0.5 + sin(t * 7) * 0.3,
    farLeg: 0.3 - sin(t * 7) * 0.3,
  }),
  crouch: (t) => ({ stretch: 0.68, bob: 7, tail: 0.3 + sin(t * 9) * 0.12, crest: -0.2, nearArm: 1.2, farArm: -1.3 }),
  slide: (t) => ({
    lean: -0.8,
    drop: 5,
    stretch: 0.84,
    tail: 1 + sin(t * 40) * 0.25,
    crest: -0.25,
    nearArm: 2,
    farArm: -1.8,
    nearLeg: -0.5,
    farLeg: -0.9,
  }),
  dead: (t) => ({
    lean: -1.45,
    drop: 8,
    stretch: 1.04,
    tail: -1 + max(0, sin(t * 4)) ** 8 * 0.5,
    crest: 0.2,
    nearArm: -0.6,
    farArm: -0.9,
    nearLeg: -0.3,
    farLeg: -0.8 + max(0, sin(t * 5)) ** 8 * 0.5,
  }),
  cheer: (t) => ({
    drop: -abs(sin(t * 6)) * 9,
    stretch: 0.94 + abs(sin(t * 6)) * 0.14,
    lean: sin(t * 6) * 0.08 - 0.06,
    tail: sin(t * 18) * 0.45,
    crest: sin(t * 12) * 0.14,
    nearArm: 2.1 + sin(t * 12) * 0.35,
    farArm: -2.1 - sin(t * 12) * 0.35,
    nearLeg: abs(sin(t * 6)) * 0.5,
    farLeg: -abs(sin(t * 6)) * 0.5,
  }),
};

/** The posture of a fish at `time` seconds into a looping animation. */
export function postureOf(animation: FishAnimation, time: number, holding = false): Posture {
  const posture = { ...REST, ...ANIMATIONS[animation](time) };
  return holding && animation !== "dead"
    ? { ...posture, reach: 1, nearArm: animation === "slide" ? -0.6 : -1.65 }
    : posture;
}

/** The posture that lies `amount` of the way from one to another. */
export function interpolatePostures(from: Posture, to: Posture, amount: number): Posture {
  const blend = { ...to };
  for (const key of Object.keys(blend) as (keyof Posture)[]) blend[key] = from[key] + (to[key] - from[key]) * amount;
  return blend;
}

/** The facial expression that goes with an animation. */
export function faceOf(animation: FishAnimation, time: number, holding = false): Face {
  if (animation === "dead") return "dead";
  if (animation === "cheer" || animation === "jump") return "happy";
  if (animation === "fall") return "gasp";
  if (time % 3.3 < 0.12) return "blink";
  return holding || animation === "slide" || animation === "crouch" ? "fierce" : "calm";
}

/** The horizontal scale for a vertical `stretch`, which makes a fish seem to keep its volume. */
export function widthScaleOf(stretch: number): number {
  return stretch ** -0.35;
}

/** The bit of each button in a `ButtonMask`. */
import { type ButtonMask, maskOf } from "../../protocol/buttons.ts";

export const LEFT: ButtonMask = maskOf("left");
export const RIGHT: ButtonMask = maskOf("right");
export const DOWN: ButtonMask = maskOf("down");
export const JUMP: ButtonMask = maskOf("jump");
export const FIRE: ButtonMask = maskOf("fire");
export const GRAB: ButtonMask = maskOf("grab");
export const SLIDE: ButtonMask = maskOf("slide");

/** The game's built-in sound effects ("cues"): the tones of each, and which of them a frame triggers. */
import type { FishEffect, Frame, RoundView } from "../../engine/protocol/frame.ts";
import { note, type Tone } from "./tone.ts";

/** The sounds that menus make. */
type MenuSound = "move" | "select" | "back" | "join" | "error";

/** The name of one of the game's own sounds. */
export type Cue = MenuSound | FishEffect["action"] | "kill" | "fall" | "warning" | "count" | "go" | "win" | "draw";

function glide(wave: Tone["wave"], pitch: number, endPitch: number, seconds: number, volume: number, delay = 0): Tone {
  return { wave, pitch, endPitch, seconds, volume, delay };
}

function melody(wave: Tone["wave"], notes: number[], step: number, seconds: number, volume: number, delay = 0): Tone[] {
  return notes.map((each, index) => glide(wave, note(each), note(each), seconds, volume, delay + index * step));
}

/** The tones of each cue. Most are based on a sine wave that rises in pitch, which sounds like a bubble. */
export const CUES: Readonly<Record<Cue, readonly Tone[]>> = {
  move: [glide("sine", 520, 780, 0.06, 0.25)],
  select: [glide("sine", 440, 880, 0.08, 0.35), glide("sine", 660, 1320, 0.12, 0.3, 0.06)],
  back: [glide("sine", 620, 300, 0.12, 0.3)],
  join: melody("triangle", [7, 12, 16], 0.06, 0.2, 0.35),
  error: melody("square", [-10, -13], 0.11, 0.16, 0.3),
  jump: [glide("sine", 230, 640, 0.14, 0.3)],
  land: [glide("sine", 160, 60, 0.1, 0.3), glide("noise", 600, 200, 0.07, 0.12)],
  slide: [glide("noise", 2400, 500, 0.22, 0.3)],
  pickUp: melody("triangle", [12, 19], 0.055, 0.14, 0.35),
  throw: [{ ...glide("noise", 500, 2600, 0.16, 0.3), attack: 0.05 }],
  empty: [glide("square", 900, 500, 0.03, 0.25), glide("square", 500, 300, 0.04, 0.2, 0.06)],
  respawn: [0, 1, 2, 3].map((step) => glide("sine", 300 + step * 130, 620 + step * 240, 0.1, 0.24, step * 0.055)),
  kill: [
    glide("noise", 3200, 250, 0.22, 0.6),
    glide("sine", 190, 45, 0.28, 0.8),
    glide("square", 660, 140, 0.4, 0.25, 0.05),
    glide("sine", 400, 900, 0.08, 0.2, 0.4),
  ],
  fall: [glide("sine", 1000, 160, 0.6, 0.35), glide("sine", 130, 420, 0.16, 0.5, 0.55)],
  warning: [0, 0.5].flatMap((delay) =>
    [110, 116.5, 220].map((pitch) => ({ ...glide("sawtooth", pitch, pitch * 1.12, 0.6, 0.4, delay), attack: 0.12 }))
  ),
  count: [...melody("triangle", [7], 0, 0.25, 0.5), ...melody("sine", [19], 0, 0.12, 0.15)],
  go: [...melody("triangle", [12, 16, 19], 0, 0.6, 0.3), glide("noise", 800, 4000, 0.3, 0.15)],
  win: [
    ...melody("square", [0, 4, 7, 12, 7], 0.11, 0.2, 0.3, 0.35),
    ...melody("triangle", [0, 12, 16, 19], 0, 1.3, 0.3, 0.95),
  ],
  draw: melody("triangle", [7, 6, 5, 4], 0.22, 0.45, 0.4, 0.35),
};

function roundCue(before: RoundView | undefined, now: RoundView): Cue | undefined {
  if (now.phase === "countdown") {
    const counted = before?.phase === "countdown" && Math.ceil(before.countdown) === Math.ceil(now.countdown);
    return counted || now.countdown <= 0 ? undefined : "count";
  }
  if (now.phase === "playing") return before?.phase === "countdown" ? "go" : undefined;
  return before?.phase === "playing" ? (now.winner === null ? "draw" : "win") : undefined;
}

/** Returns the cues that a frame triggers, each at most once. `before` is the round's state in the previous frame. */
export function cuesOf(frame: Frame, before: RoundView | undefined): Cue[] {
  const cues = frame.effects.map((effect): Cue | undefined => {
    if (effect.kind === "kill") return effect.weapon === "fall" ? "fall" : "kill";
    return effect.kind === "fish" ? effect.action : effect.kind === "warning" ? "warning" : undefined;
  });
  return [...new Set([roundCue(before, frame.round), ...cues])].filter((cue) => cue !== undefined);
}

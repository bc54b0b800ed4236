/** The description of one synthesised note, and the limits that keep a mod's notes safe to play. */
import type { SoundEffect } from "../../engine/protocol/frame.ts";

/** One note: a waveform that slides from `pitch` to `endPitch` (in Hz) as it fades out. */
export interface Tone {
  readonly wave: SoundEffect["wave"];
  readonly pitch: number;
  readonly endPitch: number;
  readonly seconds: number;
  readonly volume: number;
  /** The seconds before it starts. */
  readonly delay?: number;
  /** The seconds that it takes to reach full volume. */
  readonly attack?: number;
}

/** The longest that any sound plays for, in seconds. */
export const MAX_SOUND_SECONDS = 10;

/** Clamps `value` between `low` and `high`. NaN becomes `low`. */
export function clampOrLow(value: number, low: number, high: number): number {
  return value > low ? Math.min(value, high) : low;
}

/** Clamps a tone to safe values. WebAudio throws on some values, and others would hurt the ears. */
export function clampTone({ wave, pitch, endPitch, seconds, volume }: Tone): Tone {
  return {
    wave,
    pitch: clampOrLow(pitch, 20, 12000),
    endPitch: clampOrLow(endPitch > 0 ? endPitch : pitch, 20, 12000),
    seconds: clampOrLow(seconds, 0.02, MAX_SOUND_SECONDS),
    volume: clampOrLow(volume, 0, 1),
  };
}

/** The pitch of the note this many semitones above middle C. */
export function note(semitones: number): number {
  return 261.63 * 2 ** (semitones / 12);
}

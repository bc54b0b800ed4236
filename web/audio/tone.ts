import type { SoundEffect } from "../../engine/protocol/frame.ts";

/** One note: a wave that glides from one pitch to another (Hz) as it dies away. */
export interface Tone {
  readonly wave: SoundEffect["wave"];
  readonly pitch: number;
  readonly endPitch: number;
  readonly seconds: number;
  readonly volume: number;
  /** The seconds before it starts. */
  readonly delay?: number;
  /** The seconds that it takes to swell. */
  readonly attack?: number;
}

/** The longest that any sound plays for, in seconds. */
export const LONGEST = 10;

/** The nearest number to `value` from `low` to `high`, or `low` if it is not a number at all. */
export function within(value: number, low: number, high: number): number {
  return value > low ? Math.min(value, high) : low;
}

/** The nearest tone that is safe to play. WebAudio throws on some values, and others would hurt. */
export function tame({ wave, pitch, endPitch, seconds, volume }: Tone): Tone {
  return {
    wave,
    pitch: within(pitch, 20, 12000),
    endPitch: within(endPitch > 0 ? endPitch : pitch, 20, 12000),
    seconds: within(seconds, 0.02, LONGEST),
    volume: within(volume, 0, 1),
  };
}

/** The pitch of the note this many semitones above middle C. */
export function note(semitones: number): number {
  return 261.63 * 2 ** (semitones / 12);
}

/** Generates the background music, one bar at a time. */
import { note, type Tone } from "./tone.ts";

/** The length of a bar of eight beats, in seconds. */
export const BAR_SECONDS = 2.4;

/** The chord of each bar, in semitones from middle C with the root first. */
const CHORDS = [[-3, 0, 4], [-7, -3, 0], [0, 4, 7], [-5, -1, 2], [-3, 0, 4], [-7, -3, 0], [-10, -3, 5], [-5, 2, 7]];

/** The beats on which the melody plays, in each bar of a phrase. */
const RHYTHMS = [[0, 3, 4, 6], [0, 3, 6], [0, 2, 3, 5, 6], [0, 4]];

/** A pentatonic scale, which suits every one of the chords. */
const SCALE = [4, 7, 9, 12, 14, 16, 19, 21];

/** Composes one bar of quiet, partly random music: a pad, a walking bass, a melody and a bubble sound. */
export function composeBar(bar: number, random: () => number): Tone[] {
  const chord = CHORDS[bar % CHORDS.length];
  const beat = BAR_SECONDS / 8;
  const held = (wave: Tone["wave"], semitones: number, at: number, seconds: number, volume: number): Tone => {
    const swing = at % 2 ? beat * 0.16 : 0;
    return { wave, pitch: note(semitones), endPitch: note(semitones), seconds, volume, delay: at * beat + swing };
  };
  const pad = chord.map((each) => ({ ...held("sine", each, 0, BAR_SECONDS * 1.5, 0.1), attack: 0.9 }));
  const bass = [[0, -12], [3, -12], [4, -5], [6, -12]].map(([at, rise]) =>
    held("triangle", chord[0] + rise, at, 0.5, 0.3)
  );
  let degree = SCALE.findIndex((each) => chord.some((member) => (each - member) % 12 === 0 && each > 6));
  const resting = bar % 24 < 4;
  const melody = (resting ? [] : RHYTHMS[bar % RHYTHMS.length]).map((at) => {
    const tone = held("sine", SCALE[degree], at, 0.7, 0.2);
    degree = Math.max(0, Math.min(SCALE.length - 1, degree + [-1, 1, 1, 2, -2][Math.floor(random() * 5)]));
    return tone;
  });
  const pitch = 500 + random() * 700;
  const bubble: Tone = {
    wave: "sine",
    pitch,
    endPitch: pitch * 2,
    seconds: 0.06,
    volume: 0.07,
    delay: random() * BAR_SECONDS,
  };
  const swell: Tone = { wave: "noise", pitch: 180, endPitch: 420, seconds: BAR_SECONDS * 2, volume: 0.12, attack: 1.6 };
  return [...pad, ...bass, ...melody, bubble, ...bar % 2 ? [] : [swell]];
}

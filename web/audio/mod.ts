/** The game's sound, synthesised with WebAudio. */
export type { MenuSound } from "./cues.ts";
export { Sound, type SoundOptions } from "./sound.ts";

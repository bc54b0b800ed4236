/** The game's sound, synthesised with WebAudio. */
export { Sound } from "./sound.ts";
export { Soundtrack } from "./soundtrack.ts";

/** The game's sound, synthesised with WebAudio. */
export { AudioPlayer } from "./audio_player.ts";
export { FrameAudio } from "./frame_audio.ts";

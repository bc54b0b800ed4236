import type { AssetId, Frame, RoundView } from "../../engine/protocol/frame.ts";
import { cuesOf } from "./cues.ts";
import type { AudioPlayer } from "./audio_player.ts";

/** The most sounds that mods can start in one frame. */
const MAX_MOD_SOUNDS_PER_FRAME = 6;

type SoundOutput = Pick<AudioPlayer, "play" | "playTone" | "playFile">;

/** What one run of frames sounds like. The match and a replay each have their own, as their rounds stand apart. */
export class FrameAudio {
  readonly #output: SoundOutput;
  readonly #assetUrl: (id: AssetId) => string;
  #round: RoundView | undefined;

  constructor(output: SoundOutput, assetUrl: (id: AssetId) => string) {
    this.#output = output;
    this.#assetUrl = assetUrl;
  }

  /** Plays a frame's effects, the countdown and the end of the round. */
  play(frame: Frame): void {
    for (const cue of cuesOf(frame, this.#round)) this.#output.play(cue);
    this.#round = frame.round;
    for (const effect of frame.effects.filter((each) => each.kind === "sound").slice(0, MAX_MOD_SOUNDS_PER_FRAME)) {
      if (effect.file) void this.#output.playFile(this.#assetUrl(effect.file), effect.volume);
      else this.#output.playTone(effect);
    }
  }

  /** Passes a frame in silence, so that the next does not announce what happened by this one. */
  skip(frame: Frame): void {
    this.#round = frame.round;
  }
}

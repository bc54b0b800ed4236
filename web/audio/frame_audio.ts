/** Plays the sounds that a sequence of frames triggers: effects, the countdown and the end of the round. */
import type { AssetId, Frame, RoundView } from "../../engine/protocol/frame.ts";
import { cuesOf } from "./cues.ts";
import type { AudioPlayer } from "./audio_player.ts";

const MAX_MOD_SOUNDS_PER_FRAME = 6;

type SoundOutput = Pick<AudioPlayer, "play" | "playTone" | "playFile">;

/** Remembers the round's state in the previous frame, so the live match and a replay each need their own instance. */
export class FrameAudio {
  readonly #output: SoundOutput;
  readonly #assetUrl: (id: AssetId) => string;
  #round: RoundView | undefined;

  constructor(output: SoundOutput, assetUrl: (id: AssetId) => string) {
    this.#output = output;
    this.#assetUrl = assetUrl;
  }

  /** Plays the sounds of a frame. */
  play(frame: Frame): void {
    for (const cue of cuesOf(frame, this.#round)) this.#output.play(cue);
    this.#round = frame.round;
    for (const effect of frame.effects.filter((each) => each.kind === "sound").slice(0, MAX_MOD_SOUNDS_PER_FRAME)) {
      if (effect.file) void this.#output.playFile(this.#assetUrl(effect.file), effect.volume);
      else this.#output.playTone(effect);
    }
  }

  /** Records a frame without playing it, so that the next frame does not play the cues of changes up to this one. */
  skip(frame: Frame): void {
    this.#round = frame.round;
  }
}

import type { AssetId, Frame, RoundView } from "../../engine/protocol/frame.ts";
import { cuesOf } from "./cues.ts";
import type { Sound } from "./sound.ts";

/** The most sounds that mods can start in one frame. */
const MOST_IN_A_FRAME = 6;

type Speaker = Pick<Sound, "play" | "playTone" | "playFile">;

/** What one run of frames sounds like. The match and a replay each have their own, as their rounds stand apart. */
export class Soundtrack {
  readonly #speaker: Speaker;
  readonly #assetUrl: (id: AssetId) => string;
  #round: RoundView | undefined;

  constructor(speaker: Speaker, assetUrl: (id: AssetId) => string) {
    this.#speaker = speaker;
    this.#assetUrl = assetUrl;
  }

  /** Plays a frame's effects, the countdown and the end of the round. */
  play(frame: Frame): void {
    for (const cue of cuesOf(frame, this.#round)) this.#speaker.play(cue);
    this.#round = frame.round;
    for (const effect of frame.effects.filter((each) => each.kind === "sound").slice(0, MOST_IN_A_FRAME)) {
      if (effect.file) void this.#speaker.playFile(this.#assetUrl(effect.file), effect.volume);
      else this.#speaker.playTone(effect);
    }
  }

  /** Passes a frame in silence, so that the next does not announce what happened by this one. */
  skip(frame: Frame): void {
    this.#round = frame.round;
  }
}

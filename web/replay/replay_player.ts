/** Plays a loaded replay: feeds its frames to a scene of its own, to the audio and to a scoreboard. */
import { effect, signal } from "@preact/signals";
import type { Frame, RoundView } from "../../engine/protocol/frame.ts";
import { type AudioPlayer, FrameAudio } from "../audio/mod.ts";
import { Scene } from "../scene/mod.ts";
import { Scoreboard } from "../session/mod.ts";
import type { LoadedReplay } from "./open_replay.ts";
import { ReplayPlayback } from "./playback.ts";

/** Above this speed, sounds would run together into noise. */
const MAX_SPEED_WITH_SOUND = 2;

export class ReplayPlayer {
  readonly scoreboard = new Scoreboard();
  readonly playback: ReplayPlayback;
  /** How the round ended, or null if the current frame is before its end. */
  readonly result = signal<RoundView | null>(null);
  /** CSS pixels of the canvas that the HUD and the controls cover. */
  readonly insets = { top: signal(0), bottom: signal(0) };
  readonly #scene: Scene;
  readonly #frameAudio: FrameAudio;
  readonly #stopEffects: (() => void)[];
  #animationFrame: number;

  private constructor(readonly replay: LoadedReplay, scene: Scene, sound: AudioPlayer) {
    const { manifest: { scenery, players, items }, frames, images, urlOf } = replay;
    this.#scene = scene;
    this.#frameAudio = new FrameAudio(sound, urlOf);
    const scenePlayers = players.map((look) => ({ ...look, local: false }));
    scene.setRound({ scenery, mapImageUrl: urlOf, players: scenePlayers, items, images });
    const playback = this.playback = new ReplayPlayback(frames, (frame, jumped) => this.#present(frame, jumped));
    const { top, bottom } = this.insets;
    this.#stopEffects = [
      effect(() => scene.setSpeed(playback.speed.value)),
      effect(() => scene.setInsets({ top: top.value, bottom: bottom.value })),
    ];
    let before: number | undefined;
    const loop = (now: number): void => {
      this.#animationFrame = requestAnimationFrame(loop);
      playback.advance((now - (before ?? now)) / 1000);
      before = now;
    };
    this.#animationFrame = requestAnimationFrame(loop);
  }

  /** Starts playing in an element. Rejects if the browser has no WebGL. */
  static async start(replay: LoadedReplay, element: HTMLElement, sound: AudioPlayer): Promise<ReplayPlayer> {
    return new ReplayPlayer(replay, await Scene.create(element, { assetUrl: replay.urlOf }), sound);
  }

  close(): void {
    cancelAnimationFrame(this.#animationFrame);
    for (const stop of this.#stopEffects) stop();
    this.#scene.destroy();
  }

  #present(frame: Frame, jumped: boolean): void {
    if (jumped) this.scoreboard.reset();
    if (jumped || this.playback.speed.value > MAX_SPEED_WITH_SOUND) this.#frameAudio.skip(frame);
    else this.#frameAudio.play(frame);
    this.scoreboard.show(frame);
    this.#scene.push(frame);
    this.result.value = frame.round.phase === "over" ? this.result.peek() ?? frame.round : null;
  }
}

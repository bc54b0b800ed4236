import { effect, signal } from "@preact/signals";
import type { Frame, RoundView } from "../../engine/protocol/frame.ts";
import { type Sound, Soundtrack } from "../audio/mod.ts";
import { Scene } from "../scene/mod.ts";
import { Scoreboard } from "../session/mod.ts";
import type { OpenReplay } from "./open_replay.ts";
import { Projector } from "./projector.ts";

/** Above this speed the sounds would only be a din. */
const FASTEST_WITH_SOUND = 2;

/** A replay on a canvas of its own, with its sounds and its scoreboard. */
export class Show {
  readonly scoreboard = new Scoreboard();
  readonly projector: Projector;
  /** How the round ended, if it has by the frame on show. */
  readonly ending = signal<RoundView | null>(null);
  /** CSS pixels of the canvas that the HUD and the controls cover. */
  readonly insets = { top: signal(0), bottom: signal(0) };
  readonly #scene: Scene;
  readonly #soundtrack: Soundtrack;
  readonly #stopEffects: (() => void)[];
  #request: number;

  private constructor(readonly replay: OpenReplay, scene: Scene, sound: Sound) {
    const { programme: { scenery, players, items }, reel, images, urlOf } = replay;
    this.#scene = scene;
    this.#soundtrack = new Soundtrack(sound, urlOf);
    const cast = players.map((look) => ({ ...look, local: false }));
    scene.setRound({ scenery, mapImageUrl: urlOf, players: cast, items, images });
    const projector = this.projector = new Projector(reel, (frame, cut) => this.#present(frame, cut));
    const { top, bottom } = this.insets;
    this.#stopEffects = [
      effect(() => scene.setSpeed(projector.speed.value)),
      effect(() => scene.setInsets({ top: top.value, bottom: bottom.value })),
    ];
    let before: number | undefined;
    const loop = (now: number): void => {
      this.#request = requestAnimationFrame(loop);
      projector.advance((now - (before ?? now)) / 1000);
      before = now;
    };
    this.#request = requestAnimationFrame(loop);
  }

  /** Starts playing in an element. Rejects if the browser has no WebGL. */
  static async start(replay: OpenReplay, element: HTMLElement, sound: Sound): Promise<Show> {
    return new Show(replay, await Scene.create(element, { assetUrl: replay.urlOf }), sound);
  }

  close(): void {
    cancelAnimationFrame(this.#request);
    for (const stop of this.#stopEffects) stop();
    this.#scene.destroy();
  }

  #present(frame: Frame, cut: boolean): void {
    if (cut) this.scoreboard.reset();
    if (cut || this.projector.speed.value > FASTEST_WITH_SOUND) this.#soundtrack.skip(frame);
    else this.#soundtrack.play(frame);
    this.scoreboard.show(frame);
    this.#scene.push(frame);
    this.ending.value = frame.round.phase === "over" ? this.ending.peek() ?? frame.round : null;
  }
}

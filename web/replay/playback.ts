/** A replay's playback position, with play, pause, seek, step and speed. It emits frames, and draws nothing itself. */
import { batch, signal } from "@preact/signals";
import { TICKS_PER_SECOND } from "../../engine/ecs/api/time.ts";
import type { Frame } from "../../engine/protocol/frame.ts";
import type { FrameReader } from "../../engine/replay/mod.ts";
import { InputError } from "../../engine/text/mod.ts";

/** The speeds that can be chosen, ascending. */
export const SPEEDS: readonly number[] = [0.25, 0.5, 1, 2, 4];
/** The most real time that one `advance` counts, so that a hidden or stalled page resumes where it was. */
const MAX_STEP_SECONDS = 0.25;

/** Receives each frame. `jumped` is true after a seek: the frame does not follow the last one, and has no effects. */
type FrameListener = (frame: Frame, jumped: boolean) => void;

/** Starts at the first frame, playing. */
export class ReplayPlayback {
  readonly first: number;
  readonly last: number;
  readonly tick = signal(0);
  readonly playing = signal(true);
  readonly speed = signal(1);
  /** Why the frame at {@link tick} cannot be shown. Other parts of the replay may still be valid. */
  readonly problem = signal<string | null>(null);
  readonly #frames: FrameReader;
  readonly #onFrame: FrameListener;
  #position = 0;
  #index = 0;

  constructor(frames: FrameReader, onFrame: FrameListener) {
    this.#frames = frames;
    this.#onFrame = onFrame;
    this.first = frames.ticks[0];
    this.last = frames.ticks.at(-1)!;
    this.seek(this.first);
  }

  get ended(): boolean {
    return this.tick.value >= this.last;
  }

  /** Plays or pauses. At the end it starts again. */
  toggle(): void {
    const playing = !this.playing.value;
    if (playing && this.ended) this.seek(this.first);
    this.playing.value = playing;
  }

  seek(tick: number): void {
    this.#position = Math.max(this.first, Math.min(this.last, tick));
    this.#index = this.#frames.indexAt(this.#position);
    this.#update(() => this.#onFrame({ ...this.#frames.frame(this.#index), effects: [] }, true));
  }

  skip(seconds: number): void {
    this.seek(this.tick.value + seconds * TICKS_PER_SECOND);
  }

  /** Pauses on the next frame, or the one before. */
  step(direction: -1 | 1): void {
    this.playing.value = false;
    const tick = this.#frames.ticks[this.#index + direction] ?? this.tick.value;
    if (direction < 0) this.seek(tick);
    else this.#playTo(tick);
  }

  shiftSpeed(direction: -1 | 1): void {
    this.speed.value = SPEEDS[SPEEDS.indexOf(this.speed.value) + direction] ?? this.speed.value;
  }

  /** Advances by `seconds` of real time at the current speed, unless paused. */
  advance(seconds: number): void {
    if (!this.playing.value) return;
    const ticks = Math.max(0, Math.min(seconds, MAX_STEP_SECONDS)) * TICKS_PER_SECOND * this.speed.value;
    this.#playTo(this.#position + ticks);
    if (this.ended) this.playing.value = false;
  }

  #playTo(tick: number): void {
    this.#position = Math.min(this.last, tick);
    const target = this.#frames.indexAt(this.#position);
    this.#update(() => {
      while (this.#index < target) this.#onFrame(this.#frames.frame(++this.#index), false);
    });
  }

  #update(show: () => void): void {
    batch(() => {
      this.tick.value = Math.floor(this.#position);
      this.problem.value = null;
      try {
        show();
      } catch (error) {
        this.playing.value = false;
        if (!(error instanceof InputError)) throw error;
        this.problem.value = error.message;
      }
    });
  }
}

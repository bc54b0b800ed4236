/** A jitter buffer for frames. It delays playback slightly, so that frames that arrive unevenly play smoothly. */
import { TICKS_PER_SECOND } from "../../engine/ecs/api/time.ts";
import type { Frame } from "../../engine/protocol/frame.ts";
import { clamp } from "./interpolation.ts";

const TICKS_PER_MS = TICKS_PER_SECOND / 1000;

/** The longest that playback is delayed, in ticks. */
const MAX_DELAY_TICKS = 15;

/** When the playhead is more than this many ticks behind its target, it jumps there instead of speeding up. */
const JUMP_TICKS = 30;

/** A hidden tab draws nothing. Once more frames than this are queued, the oldest is dequeued without being drawn. */
const MAX_QUEUED_FRAMES = 90;

/** Two frames to interpolate, and how far playback is between them: `amount` is 0 at `from` and 1 at `to`. */
export interface FramePair {
  readonly from: Frame;
  readonly to: Frame;
  readonly amount: number;
}

/** Called once for each frame, in order. A frame that is not `fresh` is too old for its effects to be played. */
type FrameListener = (frame: Frame, fresh: boolean) => void;

/**
 * Plays just far enough behind the newest frame to cover the interval between frames and the recent jitter. All times
 * passed in are milliseconds on the caller's clock.
 */
export class JitterBuffer {
  readonly #onFrame: FrameListener;
  #queue: Frame[] = [];
  #shown: Frame | undefined;
  #playhead = 0;
  #playedAt = 0;
  /** The caller's time minus the match's tick, in ticks, as measured by the frames that arrived soonest. */
  #offset = 0;
  /** The slowly decaying peak of how late frames arrive, in ticks. */
  #jitter = 0;
  /** The moving average of the ticks between frames. */
  #frameInterval = 1;

  constructor(onFrame: FrameListener) {
    this.#onFrame = onFrame;
  }

  /** Empties the buffer. The listener receives the queued frames as not fresh. */
  reset(): void {
    for (const frame of this.#queue.splice(0)) this.#onFrame(frame, false);
    this.#shown = undefined;
  }

  /** Adds a frame that has just arrived. A frame with an earlier tick than the newest resets the buffer. */
  push(frame: Frame, now: number): void {
    const newest = this.#queue.at(-1) ?? this.#shown;
    const offset = now * TICKS_PER_MS - frame.tick;
    const lateness = offset - this.#offset;
    if (!newest || frame.tick < newest.tick) {
      this.reset();
      this.#offset = offset;
      this.#jitter = 1;
    } else {
      this.#frameInterval += (Math.min(frame.tick - newest.tick, MAX_DELAY_TICKS) - this.#frameInterval) * 0.1;
      // The offset rises slowly, so that frames of a match that runs slow, or was paused, do not count as late for
      // ever.
      this.#offset += lateness < 0 || lateness > MAX_DELAY_TICKS ? lateness : lateness * 0.02;
      if (lateness <= MAX_DELAY_TICKS) this.#jitter = Math.max(lateness, this.#jitter * 0.99);
    }
    this.#queue.push(frame);
    if (this.#queue.length > MAX_QUEUED_FRAMES) this.#dequeue(false);
  }

  /** Advances the playhead to `now`, and returns the frames to draw, or undefined if none has arrived yet. */
  advance(now: number): FramePair | undefined {
    const newest = this.#queue.at(-1) ?? this.#shown;
    if (!newest) return undefined;
    const delay = Math.min(MAX_DELAY_TICKS, this.#frameInterval + this.#jitter * 1.2 + 0.25);
    const target = now * TICKS_PER_MS - this.#offset - delay;
    const elapsed = Math.max(0, now - this.#playedAt) * TICKS_PER_MS;
    const error = target - (this.#playhead + elapsed);
    const eased = this.#playhead + elapsed * (1 + clamp(error * 0.06, -0.25, 0.25));
    const wanted = !this.#shown || error > JUMP_TICKS ? target : eased;
    this.#playhead = Math.min(wanted, newest.tick);
    this.#playedAt = now;

    let from = this.#shown ?? this.#dequeue(true);
    while (this.#queue.length > 0 && this.#queue[0].tick <= this.#playhead) {
      from = this.#dequeue(this.#playhead - this.#queue[0].tick < JUMP_TICKS);
    }
    const to = this.#queue[0] ?? from;
    const amount = to.tick > from.tick ? Math.max(0, (this.#playhead - from.tick) / (to.tick - from.tick)) : 0;
    return { from, to, amount };
  }

  #dequeue(fresh: boolean): Frame {
    const [frame] = this.#queue.splice(0, 1);
    this.#shown = frame;
    this.#onFrame(frame, fresh);
    return frame;
  }
}

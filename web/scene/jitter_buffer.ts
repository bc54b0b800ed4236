import { TICKS_PER_SECOND } from "../../engine/ecs/api/time.ts";
import type { Frame } from "../../engine/protocol/frame.ts";
import { clamp } from "./interpolation.ts";

const TICKS_PER_MS = TICKS_PER_SECOND / 1000;

/** The most that the picture is held back for the sake of smoothness, in ticks. */
const MAX_DELAY_TICKS = 15;

/** Further than this from where it should be, in ticks, the playhead jumps instead of easing. */
const JUMP_TICKS = 30;

/** A hidden tab draws nothing, so frames beyond this many are passed without being shown. */
const MAX_QUEUED_FRAMES = 90;

/** A moment between two frames: `amount` of the way from one to the other. */
export interface FramePair {
  readonly from: Frame;
  readonly to: Frame;
  readonly amount: number;
}

/** Hears of each frame once, in order. A frame that is not `fresh` is too old for its effects to be worth playing. */
type FrameListener = (frame: Frame, fresh: boolean) => void;

/**
 * Turns frames that arrive unevenly into smooth motion. It plays just far enough behind the newest frame to cover the
 * gap between frames and the jitter that it has lately seen. All times are in milliseconds, on the caller's clock.
 */
export class JitterBuffer {
  readonly #onFrame: FrameListener;
  #queue: Frame[] = [];
  #shown: Frame | undefined;
  #playhead = 0;
  #playedAt = 0;
  /** Our clock less the match's, in ticks, as measured by the promptest frames. */
  #offset = 0;
  #jitter = 0;
  #frameInterval = 1;

  constructor(onFrame: FrameListener) {
    this.#onFrame = onFrame;
  }

  /** Forgets every frame. */
  reset(): void {
    for (const frame of this.#queue.splice(0)) this.#onFrame(frame, false);
    this.#shown = undefined;
  }

  /** Takes a frame as it arrives. One from an earlier tick starts afresh. */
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
      // The offset creeps up so that a match that runs slow, or was paused, is not taken for a late one for ever.
      this.#offset += lateness < 0 || lateness > MAX_DELAY_TICKS ? lateness : lateness * 0.02;
      if (lateness <= MAX_DELAY_TICKS) this.#jitter = Math.max(lateness, this.#jitter * 0.99);
    }
    this.#queue.push(frame);
    if (this.#queue.length > MAX_QUEUED_FRAMES) this.#dequeue(false);
  }

  /** Moves the playhead on, and gives the moment to draw. There is none before the first frame. */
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

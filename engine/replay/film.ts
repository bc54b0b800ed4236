import type { Frame } from "../protocol/frame.ts";
import { FrameEncoder } from "../protocol/wire/mod.ts";
import { ByteLog, wordAt } from "./byte_log.ts";
import { REPLAY_LIMITS } from "./limits.ts";

/** Each frame is stored after two words: its tick and its length. */
export const FRAME_HEADER_BYTES = 8;
/** Larger frames are kept less often, so that a mod with thousands of sprites costs little time and little film. */
const BYTES_PER_TICK = 1024;
const SPRITES_PER_TICK = 1000;
const LONGEST_GAP = 30;

/** The newest frames of a round that fit in a number of bytes. */
export class Film {
  readonly #limit: number;
  /** Each starts with a key frame, so the oldest can be dropped. */
  readonly #strips: ByteLog[] = [];
  #encoder = new FrameEncoder();
  /** How many more frames the last strip takes. */
  #room = 0;
  #dueAt = 0;

  constructor(limit: number = REPLAY_LIMITS.frameBytes) {
    this.#limit = limit;
  }

  wants(tick: number): boolean {
    return tick >= this.#dueAt;
  }

  add(frame: Frame): void {
    const isKey = this.#room === 0;
    if (isKey) {
      this.#strips.push(new ByteLog());
      this.#encoder = new FrameEncoder();
      this.#room = REPLAY_LIMITS.framesPerKeyFrame;
    }
    const bytes = this.#encoder.encode(frame);
    const strip = this.#strips.at(-1)!;
    strip.appendWord(frame.tick);
    strip.appendWord(bytes.length);
    strip.append(bytes);
    this.#room = strip.length > this.#limit / 8 ? 0 : this.#room - 1;
    const gap = Math.max(isKey ? 0 : bytes.length / BYTES_PER_TICK, frame.sprites.length / SPRITES_PER_TICK);
    this.#dueAt = frame.tick + Math.min(LONGEST_GAP, gap);
    // The strip in hand may yet grow by its share, so room is made for that once, when it begins.
    if (isKey) this.#keepWithin(this.#limit * 7 / 8);
  }

  /** Drops the frames after `tick`. */
  cutAfter(tick: number): void {
    while (this.#strips.length > 0 && wordAt(this.#strips.at(-1)!.bytes, 0) > tick) this.#strips.pop();
    const bytes = this.#strips.at(-1)?.bytes ?? new Uint8Array();
    let end = 0;
    while (end < bytes.length && wordAt(bytes, end) <= tick) end += FRAME_HEADER_BYTES + wordAt(bytes, end + 4);
    this.#strips.at(-1)?.truncate(end);
    this.#room = this.#dueAt = 0;
  }

  /** A copy, as a replay file holds it. */
  bytes(): Uint8Array {
    this.#keepWithin(this.#limit);
    const all = new ByteLog();
    for (const strip of this.#strips) all.append(strip.bytes);
    return all.bytes;
  }

  #keepWithin(limit: number): void {
    let size = this.#strips.reduce((sum, { length }) => sum + length, 0);
    while (size > limit && this.#strips.length > 1) size -= this.#strips.shift()!.length;
  }
}

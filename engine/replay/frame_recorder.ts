/** Encodes and stores a round's frames for its replay, within a size limit. */
import type { Frame } from "../protocol/frame.ts";
import { FrameEncoder } from "../protocol/wire/mod.ts";
import { ByteLog, wordAt } from "./byte_log.ts";
import { REPLAY_LIMITS } from "./limits.ts";

/** Each frame is preceded by two 32-bit words: its tick and its length. */
export const FRAME_HEADER_BYTES = 8;
/** Larger frames are recorded less often, so that a mod with thousands of sprites costs little time and memory. */
const BYTES_PER_TICK = 1024;
const SPRITES_PER_TICK = 1000;
const MAX_GAP_TICKS = 30;

/** Keeps the newest frames of a round that fit in a given number of bytes. */
export class FrameRecorder {
  readonly #maxBytes: number;
  /** Each segment starts with a key frame, so the oldest segment can be dropped. */
  readonly #segments: ByteLog[] = [];
  #encoder = new FrameEncoder();
  #framesLeftInSegment = 0;
  #nextFrameTick = 0;

  constructor(limit: number = REPLAY_LIMITS.frameBytes) {
    this.#maxBytes = limit;
  }

  /** Whether the frame of this tick should be recorded. */
  wants(tick: number): boolean {
    return tick >= this.#nextFrameTick;
  }

  add(frame: Frame): void {
    const isKey = this.#framesLeftInSegment === 0;
    if (isKey) {
      this.#segments.push(new ByteLog());
      this.#encoder = new FrameEncoder();
      this.#framesLeftInSegment = REPLAY_LIMITS.framesPerKeyFrame;
    }
    const bytes = this.#encoder.encode(frame);
    const segment = this.#segments.at(-1)!;
    segment.appendWord(frame.tick);
    segment.appendWord(bytes.length);
    segment.append(bytes);
    this.#framesLeftInSegment = segment.length > this.#maxBytes / 8 ? 0 : this.#framesLeftInSegment - 1;
    const gap = Math.max(isKey ? 0 : bytes.length / BYTES_PER_TICK, frame.sprites.length / SPRITES_PER_TICK);
    this.#nextFrameTick = frame.tick + Math.min(MAX_GAP_TICKS, gap);
    // The new segment may grow to an eighth of the limit, so that much room is made for it when it begins.
    if (isKey) this.#dropOldest(this.#maxBytes * 7 / 8);
  }

  /** Drops the frames after `tick`. */
  cutAfter(tick: number): void {
    while (this.#segments.length > 0 && wordAt(this.#segments.at(-1)!.bytes, 0) > tick) this.#segments.pop();
    const bytes = this.#segments.at(-1)?.bytes ?? new Uint8Array();
    let end = 0;
    while (end < bytes.length && wordAt(bytes, end) <= tick) end += FRAME_HEADER_BYTES + wordAt(bytes, end + 4);
    this.#segments.at(-1)?.truncate(end);
    this.#framesLeftInSegment = this.#nextFrameTick = 0;
  }

  /** A copy of the recorded frames, in the format of `frames.bin`. */
  bytes(): Uint8Array {
    this.#dropOldest(this.#maxBytes);
    const all = new ByteLog();
    for (const segment of this.#segments) all.append(segment.bytes);
    return all.bytes;
  }

  #dropOldest(limit: number): void {
    let size = this.#segments.reduce((sum, { length }) => sum + length, 0);
    while (size > limit && this.#segments.length > 1) size -= this.#segments.shift()!.length;
  }
}

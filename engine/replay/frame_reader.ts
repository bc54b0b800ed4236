/** Indexes a replay's recorded frames, and decodes them on demand. */
import type { Frame } from "../protocol/frame.ts";
import { FrameDecoder, isKeyFrame, WireError } from "../protocol/wire/mod.ts";
import { InputError } from "../text/mod.ts";
import { wordAt } from "./byte_log.ts";
import { damagedReplay } from "./files.ts";
import { FRAME_HEADER_BYTES } from "./frame_recorder.ts";
import { REPLAY_LIMITS } from "./limits.ts";

export const FRAMES_FILE = "frames.bin";

/** Gives random access to the frames in `frames.bin`. Reading them in order is fastest. */
export class FrameReader {
  /** The tick of each frame, ascending. There is at least one. */
  readonly ticks: readonly number[];
  readonly #bytes: Uint8Array;
  readonly #offsets: number[] = [];
  readonly #decoder = new FrameDecoder();
  #last: { readonly index: number; readonly frame: Frame } | undefined;

  /**
   * Checks only the frames' headers. Their contents are checked when they are decoded.
   * @throws {InputError} if the bytes are not a sequence of frames whose ticks are at most `end`.
   */
  constructor(bytes: Uint8Array, end: number) {
    const ticks: number[] = this.ticks = [];
    this.#bytes = bytes;
    let deltasLeft = 0;
    for (let offset = 0; offset < bytes.length || ticks.length === 0;) {
      const tick = wordAt(bytes, offset);
      const next = offset + FRAME_HEADER_BYTES + wordAt(bytes, offset + 4);
      if (next > bytes.length) throw damagedReplay(`${FRAMES_FILE} is cut short.`);
      if (tick > end || tick <= (ticks.at(-1) ?? -1)) throw damagedReplay("its frames are out of order.");
      this.#offsets.push(offset);
      if (isKeyFrame(this.#encoded(ticks.push(tick) - 1))) deltasLeft = REPLAY_LIMITS.framesPerKeyFrame;
      if (--deltasLeft < 0) throw damagedReplay(`there is no key frame for tick ${tick}.`);
      offset = next;
    }
  }

  /** The index of the last frame at or before a tick, or 0 if there is none. */
  indexAt(tick: number): number {
    let [low, high] = [0, this.ticks.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.ticks[middle] <= tick) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** @throws {InputError} if the frame, or one that it builds on, is damaged. */
  frame(index: number): Frame {
    const last = this.#last;
    if (last?.index === index) return last.frame;
    let from = index;
    while (from - 1 !== last?.index && !isKeyFrame(this.#encoded(from))) from--;
    this.#last = undefined;
    while (from < index) this.#decode(from++);
    return (this.#last = { index, frame: this.#decode(index) }).frame;
  }

  #decode(index: number): Frame {
    const tick = this.ticks[index];
    try {
      const frame = this.#decoder.decode(this.#encoded(index));
      if (frame.tick === tick) return frame;
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
    }
    throw new InputError(`The replay is damaged at tick ${tick}. Get a fresh copy.`);
  }

  #encoded(index: number): Uint8Array {
    const start = this.#offsets[index] + FRAME_HEADER_BYTES;
    return this.#bytes.subarray(start, start + wordAt(this.#bytes, start - 4));
  }
}

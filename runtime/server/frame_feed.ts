/**
 * Encodes one round's frames and sends them to its clients. It skips frames when they are large, when the server is
 * late, or when a client is behind.
 */
import { MotionTracker } from "../../engine/game/fish/motion_tracker.ts";
import { type Motion, stepMotion } from "../../engine/game/fish/predicted_motion.ts";
import type { GameWorld } from "../../engine/game/mod.ts";
import type { Terrain } from "../../engine/map/mod.ts";
import type { Effect, Frame } from "../../engine/protocol/frame.ts";
import { encodeSnapshot, FrameEncoder, type MotionReport } from "../../engine/protocol/wire/mod.ts";

/**
 * The bandwidth budget. Large frames are sent less often, so that a mod with thousands of sprites cannot flood clients.
 */
const BYTES_PER_TICK = { usual: 8 * 1024, max: 64 * 1024 };
/** The usual budget is exceeded rather than leaving more ticks than this between frames. The `max` budget never is. */
const MAX_SMOOTH_GAP = 6;
/** While the server is running late it sends a frame only once in this many ticks, to leave more time for ticking. */
const LATE_GAP = 3;
/** The most kill and warning effects that are kept for a client that is behind. Other effects are useless when late. */
const MAX_MISSED_EFFECTS = 16;

/** One client of a round. */
interface FrameRecipient {
  /** The same object for as long as the connection lasts. */
  readonly link: { readonly behind: boolean; send(packet: Uint8Array): void };
  /** The seats that are played at its screen. */
  readonly seats: readonly number[];
}

/** What a client has been sent. */
interface SendProgress {
  readonly frames: number;
  readonly seats: readonly number[];
  missed: readonly Effect[];
}

/** Each frame is encoded once as a delta, and once more as a key frame if any client needs that. */
export class FrameFeed {
  readonly #terrain: Terrain;
  readonly #acknowledged: (seat: number) => number;
  readonly #watch = new MotionTracker();
  readonly #encoder = new FrameEncoder();
  readonly #progress = new WeakMap<FrameRecipient["link"], SendProgress>();
  #last: { readonly tick: number; readonly reports: readonly (MotionReport | undefined)[] } = { tick: 0, reports: [] };
  #frames = 0;
  #ticksUnsent = 0;
  /** The fewest ticks to wait after the last frame, given its size. */
  #gap = 0;

  /** `acknowledged` gives the sequence of the last input that a seat's fish has acted on. */
  constructor(terrain: Terrain, acknowledged: (seat: number) => number) {
    this.#terrain = terrain;
    this.#acknowledged = acknowledged;
  }

  /** Whether the last tick's frame was skipped. */
  get stale(): boolean {
    return this.#ticksUnsent > 0;
  }

  /** Whether the tick that has just run should get a frame. `late` means that the next is due. Call it once a tick. */
  due(late: boolean = false): boolean {
    return ++this.#ticksUnsent >= Math.max(this.#gap, late ? LATE_GAP : 0);
  }

  /** Sends the current frame of `world`. Its tick need not follow the last one sent, for example after a rewind. */
  send(frame: Frame, world: GameWorld, recipients: Iterable<FrameRecipient>): void {
    const delta = this.#encoder.encode(frame);
    const reports = this.#watch.read(world).map((motion, seat) =>
      motion && { ...motion, seat, sequence: this.#acknowledged(seat) }
    );
    const important = frame.effects.filter(({ kind }) => kind === "kill" || kind === "warning");
    let shared: Uint8Array | undefined;
    let key: Uint8Array | undefined;
    for (const { link, seats } of recipients) {
      const progress = this.#progress.get(link);
      if (link.behind) {
        if (progress && important.length > 0) {
          progress.missed = [...progress.missed, ...important].slice(-MAX_MISSED_EFFECTS);
        }
        continue;
      }
      const current = progress?.frames === this.#frames;
      const own = seats.flatMap((seat) => reports[seat] ?? [])
        .filter((report) =>
          !current || !progress.seats.includes(report.seat) || !this.#isPredictable(report, frame.tick)
        );
      if (current && own.length === 0) link.send(shared ??= encodeSnapshot(delta, []));
      else if (current) link.send(encodeSnapshot(delta, own));
      else if (progress?.missed.length) link.send(encodeSnapshot(this.#encoder.keyFrame(progress.missed), own));
      else link.send(encodeSnapshot(key ??= this.#encoder.keyFrame(), own));
      this.#progress.set(link, { frames: this.#frames + 1, seats, missed: [] });
    }
    this.#last = { tick: frame.tick, reports };
    this.#frames++;
    this.#ticksUnsent = 0;
    this.#gap = Math.max(
      Math.min(MAX_SMOOTH_GAP, delta.length / BYTES_PER_TICK.usual),
      delta.length / BYTES_PER_TICK.max,
    );
  }

  /**
   * Whether the client can predict this report of its fish's motion from the previous one, so that it need not be sent.
   */
  #isPredictable(report: MotionReport, tick: number): boolean {
    const last = this.#last.reports[report.seat];
    const ticks = tick - this.#last.tick;
    if (last?.sequence !== report.sequence || ticks < 0 || ticks > MAX_SMOOTH_GAP) return false;
    if (!last.alive) return !report.alive;
    const predicted: Motion = { ...last };
    for (let i = 0; i < ticks; i++) stepMotion(predicted, predicted.buttons, this.#terrain);
    return Object.entries(predicted).every(([name, value]) => report[name as keyof Motion] === value);
  }
}

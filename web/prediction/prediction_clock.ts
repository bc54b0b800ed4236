/**
 * Estimates the tick that the server will be about to run when an input that is sent now reaches it. Local fish are
 * predicted and drawn at that time.
 */
import { TICKS_PER_SECOND } from "../../engine/ecs/api/time.ts";

const TICKS_PER_MS = TICKS_PER_SECOND / 1000;

/** Extra lead, to allow for more jitter than the pings have measured. */
const MARGIN_TICKS = 1;
/** How long a ping's measurement is used for. */
const PING_WINDOW_MS = 3000;
/**
 * An earlier ping that took this many ticks longer than the newest is discarded, because it measured a stall that is
 * over.
 */
const STALE_PING_TICKS = 8;
/** When frames stop arriving, the clock runs on for this many ticks beyond the round trip, and then waits. */
const MAX_OVERRUN_TICKS = 15;
/** The furthest that the clock ever gets ahead of the newest frame. */
const MAX_LEAD_TICKS = 60;
/** The time constants for correcting the clock. Being behind makes inputs late, so it is corrected faster. */
const EASING_MS = { behind: 100, ahead: 400 };

/** Follows changes in latency by running slightly fast or slow, which changes a fish's timing but not its path. */
export class PredictionClock {
  /**
   * The typical round trip in milliseconds. It sets the lead until a ping has been answered, and limits it afterwards.
   */
  roundTrip = 0;
  /** Increases each time that the clock jumps instead of adjusting gradually. */
  jumps = 0;
  #rate = TICKS_PER_MS;
  /** Recent pings, slowest first. `offset` is the tick at which one reached the server minus its send time in ticks. */
  #pings: { readonly sentAt: number; readonly offset: number }[] = [];
  #newest: { readonly tick: number; readonly at: number } | undefined;
  #restartedAt = Infinity;
  #reading: { tick: number; readonly at: number } | undefined;

  /** Sets the match's speed: 1 is normal, and 0 is paused. */
  setSpeed(speed: number, now: number): void {
    if (speed * TICKS_PER_MS === this.#rate) return;
    this.#rate = speed * TICKS_PER_MS;
    if (this.#newest) this.#restart(this.#newest.tick, now);
  }

  /** Records the tick of a frame that has just arrived. */
  onFrame(tick: number, now: number): void {
    if (!this.#newest || tick < this.#newest.tick) this.#restart(tick, now);
    this.#newest = { tick, at: now };
  }

  /** Records the answer to a ping: `tick` is the tick that the server was about to run when the ping reached it. */
  onPong(sentAt: number, tick: number): void {
    if (sentAt < this.#restartedAt) return;
    const offset = tick - sentAt * this.#rate;
    this.#pings = this.#pings.filter((ping) =>
      ping.sentAt > sentAt - PING_WINDOW_MS && ping.offset < offset + STALE_PING_TICKS
    );
    this.#pings.push({ sentAt, offset });
    this.#pings.sort((a, b) => b.offset - a.offset);
  }

  /** Returns the time in ticks. It goes backwards only in a jump, and is never before the newest frame. */
  read(now: number): number {
    const [newest, last, rate] = [this.#newest, this.#reading, this.#rate];
    if (!newest || rate === 0) return newest?.tick ?? 0;
    // With enough pings, ignore the slowest, so that one outlier does not delay every input.
    const slowest = this.#pings[this.#pings.length > 10 ? 1 : 0];
    const goal = MARGIN_TICKS +
      (slowest ? slowest.offset + now * rate : newest.tick + (now - newest.at + this.roundTrip) * rate);
    let tick = goal;
    if (last) {
      const elapsed = Math.max(0, now - last.at);
      const uncorrected = last.tick + elapsed * rate;
      tick = goal +
        (uncorrected - goal) * Math.exp(-elapsed / (uncorrected < goal ? EASING_MS.behind : EASING_MS.ahead));
    } else this.jumps++;
    const limit = newest.tick + Math.min(MAX_LEAD_TICKS, this.roundTrip * rate + MAX_OVERRUN_TICKS);
    tick = Math.max(Math.min(tick, limit), newest.tick, last?.tick ?? 0);
    this.#reading = { tick, at: Math.max(now, last?.at ?? now) };
    return tick;
  }

  /** Advances the last reading to `tick` if that is less than two ticks ahead of it, and returns the reading. */
  nudge(tick: number): number | undefined {
    const reading = this.#reading;
    if (reading && tick > reading.tick && tick < reading.tick + 2) reading.tick = tick;
    return reading?.tick;
  }

  #restart(tick: number, now: number): void {
    this.#pings = [];
    this.#restartedAt = now;
    this.#newest = { tick, at: now };
    this.#reading = undefined;
    this.jumps++;
  }
}

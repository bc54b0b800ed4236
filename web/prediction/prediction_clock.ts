import { TICKS_PER_SECOND } from "../../engine/ecs/api/time.ts";

const TICKS_PER_MS = TICKS_PER_SECOND / 1000;

/** Ticks in hand, for jitter that no ping has met. */
const MARGIN_TICKS = 1;
/** How long a ping says anything about the next input. */
const PING_WINDOW_MS = 3000;
/** A ping that arrived this many ticks later than the last one did is from a stall that is over. */
const STALE_PING_TICKS = 8;
/** When frames stop coming, the clock runs on for this many ticks and then waits. */
const MAX_OVERRUN_TICKS = 15;
/** The most ticks that are ever predicted. */
const MAX_LEAD_TICKS = 60;
/** Being behind makes inputs late, so it is mended faster than being ahead. */
const EASING_MS = { behind: 100, ahead: 400 };

/**
 * The tick that the server will be about to run when an input that is sent now reaches it. Own fish are drawn at this
 * time. It follows the network by running a little fast or slow, which moves no fish off its path.
 */
export class PredictionClock {
  /** A typical round trip in milliseconds, to go by until a ping has been answered. */
  roundTrip = 0;
  /** Rises each time that the clock is set rather than eased. */
  jumps = 0;
  #rate = TICKS_PER_MS;
  /** For each ping, the tick at which it arrived less the time, in ticks, at which it was sent. */
  #pings: { readonly sentAt: number; readonly offset: number }[] = [];
  #newest: { readonly tick: number; readonly at: number } | undefined;
  #restartedAt = Infinity;
  #reading: { tick: number; readonly at: number } | undefined;

  /** Says how fast the match runs: 1 as usual, and 0 when it stands still. */
  setSpeed(speed: number, now: number): void {
    if (speed * TICKS_PER_MS === this.#rate) return;
    this.#rate = speed * TICKS_PER_MS;
    if (this.#newest) this.#restart(this.#newest.tick, now);
  }

  /** Takes the tick of a frame as it arrives. */
  onFrame(tick: number, now: number): void {
    if (!this.#newest || tick < this.#newest.tick) this.#restart(tick, now);
    this.#newest = { tick, at: now };
  }

  /** Takes the tick that the server was about to run when a ping reached it. */
  onPong(sentAt: number, tick: number): void {
    if (sentAt < this.#restartedAt) return;
    const offset = tick - sentAt * this.#rate;
    this.#pings = this.#pings.filter((ping) =>
      ping.sentAt > sentAt - PING_WINDOW_MS && ping.offset < offset + STALE_PING_TICKS
    );
    this.#pings.push({ sentAt, offset });
    this.#pings.sort((a, b) => b.offset - a.offset);
  }

  /** The time in ticks. It runs backwards only in a jump, and is never before the newest frame. */
  read(now: number): number {
    const [newest, last, rate] = [this.#newest, this.#reading, this.#rate];
    if (!newest || rate === 0) return newest?.tick ?? 0;
    // One freak among many pings is not worth making every input wait for.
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

  /** Moves the last reading on to `tick`, if that is just ahead of it, and gives the reading. */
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

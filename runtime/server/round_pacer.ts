/** Decides when a room's round ticks: at what speed, and whether it is paused or waiting for its players' screens. */
import type { Participants } from "./participants.ts";
import type { Round } from "./round.ts";
import { TickClock } from "./tick_clock.ts";

/** What a pacer drives. */
interface PacedRounds {
  /** Null in the lobby. */
  readonly round: Round | null;
  step(late: boolean): void;
}

export class RoundPacer {
  readonly #rounds: PacedRounds;
  readonly #participants: Participants;
  readonly #clock = new TickClock((late) => this.#onTick(late));
  #speed = 1;

  constructor(rounds: PacedRounds, participants: Participants) {
    this.#rounds = rounds;
    this.#participants = participants;
  }

  /** 1 is normal speed, less is slow motion, and 0 is paused. A pause takes effect at the next {@link update}. */
  get speed(): number {
    return this.#speed;
  }

  set speed(speed: number) {
    this.#speed = speed;
    if (speed > 0) this.#clock.speed = speed;
  }

  get running(): boolean {
    return this.#clock.running;
  }

  /** Whether there is a round that neither the inspector nor its players have paused. */
  get shouldRun(): boolean {
    const { round } = this.#rounds;
    return round !== null && this.#speed > 0 && this.#participants.wantToPlay(round);
  }

  /** Starts or stops the clock according to {@link shouldRun}. */
  update(): void {
    this.#clock.running = this.shouldRun;
  }

  stop(): void {
    this.#clock.running = false;
  }

  #onTick(late: boolean): void {
    const { round } = this.#rounds;
    if (round && !round.waitForScreens(() => this.#participants.areReadyFor(round))) this.#rounds.step(late);
  }
}

import { MAX_PLAYERS } from "../../engine/game/mod.ts";
import type { ButtonMask } from "../../engine/protocol/buttons.ts";
import type { WidgetPress } from "../../engine/protocol/frame.ts";
import { ByteLog, type Happening, REPLAY_LIMITS } from "../../engine/replay/mod.ts";

/** Edits may be long, and the rest are not, so they count by their length. */
const CHARACTERS_PER_HAPPENING = 200;

/** The inputs of a round, tick by tick. */
export class Tape {
  /** A byte for each seat in each tick. */
  readonly #buttons = new ByteLog();
  /** By tick, ascending. */
  readonly #happenings = new Map<number, Happening[]>();
  #weight = 0;

  static from(buttons: Uint8Array, happenings: readonly Happening[]): Tape {
    const tape = new Tape();
    tape.#buttons.append(buttons);
    for (const happening of happenings) tape.note(happening);
    return tape;
  }

  get ticks(): number {
    return this.#buttons.length / MAX_PLAYERS;
  }

  get full(): boolean {
    return this.ticks >= REPLAY_LIMITS.ticks || this.#weight >= REPLAY_LIMITS.happenings;
  }

  get happenings(): Happening[] {
    return [...this.#happenings.values()].flat().sort((a, b) => a.tick - b.tick);
  }

  /** A copy of the buttons of the first `ticks` ticks. */
  buttons(ticks: number): Uint8Array {
    return this.#buttons.bytes.slice(0, ticks * MAX_PLAYERS);
  }

  /** Records the next tick. */
  append(buttons: readonly ButtonMask[], presses: readonly WidgetPress[]): void {
    const tick = this.ticks;
    for (const { seat, widget } of presses) this.note({ tick, kind: "press", seat, widget });
    this.#buttons.append(Array.from({ length: MAX_PLAYERS }, (_, seat) => buttons[seat] ?? 0));
  }

  note(happening: Happening): void {
    const { tick } = happening;
    this.#weight += weightOf(happening);
    if (this.#happenings.has(tick)) this.#happenings.get(tick)!.push(happening);
    else this.#happenings.set(tick, [happening]);
  }

  /** What to give `Match.step` for a tick. */
  inputs(tick: number): [buttons: ButtonMask[], presses: WidgetPress[]] {
    const buttons = this.#buttons.bytes.subarray(tick * MAX_PLAYERS, (tick + 1) * MAX_PLAYERS);
    return [[...buttons], this.at(tick).filter((it) => it.kind === "press")];
  }

  at(tick: number): readonly Happening[] {
    return this.#happenings.get(tick) ?? [];
  }

  /** Drops the inputs of `tick` and all that follows, and returns the happenings among them. */
  cut(tick: number): Happening[] {
    this.#buttons.truncate(tick * MAX_PLAYERS);
    return this.drop((it) => it.tick > tick || (it.tick === tick && it.kind === "press"));
  }

  drop(unwanted: (happening: Happening) => boolean): Happening[] {
    const all = this.happenings;
    this.#happenings.clear();
    this.#weight = 0;
    for (const happening of all) if (!unwanted(happening)) this.note(happening);
    return all.filter(unwanted);
  }
}

function weightOf(happening: Happening): number {
  return happening.kind === "set" ? Math.ceil(JSON.stringify(happening).length / CHARACTERS_PER_HAPPENING) : 1;
}

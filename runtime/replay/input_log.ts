/** The recorded inputs of a round: each tick's buttons, and events such as joins, widget presses and edits. */
import { MAX_PLAYERS } from "../../engine/game/mod.ts";
import type { ButtonMask } from "../../engine/protocol/buttons.ts";
import type { WidgetPress } from "../../engine/protocol/frame.ts";
import { ByteLog, REPLAY_LIMITS, type ReplayEvent } from "../../engine/replay/mod.ts";

/** A "set" edit can be large, so it counts towards the limit on events once for every this many characters. */
const CHARACTERS_PER_EVENT = 200;

export class InputLog {
  /** A byte for each seat in each tick. */
  readonly #buttons = new ByteLog();
  /** By tick, ascending. */
  readonly #events = new Map<number, ReplayEvent[]>();
  #weight = 0;

  static from(buttons: Uint8Array, events: readonly ReplayEvent[]): InputLog {
    const log = new InputLog();
    log.#buttons.append(buttons);
    for (const event of events) log.addEvent(event);
    return log;
  }

  get ticks(): number {
    return this.#buttons.length / MAX_PLAYERS;
  }

  get full(): boolean {
    return this.ticks >= REPLAY_LIMITS.ticks || this.#weight >= REPLAY_LIMITS.events;
  }

  get events(): ReplayEvent[] {
    return [...this.#events.values()].flat().sort((a, b) => a.tick - b.tick);
  }

  /** A copy of the buttons of the first `ticks` ticks. */
  buttons(ticks: number): Uint8Array {
    return this.#buttons.bytes.slice(0, ticks * MAX_PLAYERS);
  }

  /** Records the next tick. */
  append(buttons: readonly ButtonMask[], presses: readonly WidgetPress[]): void {
    const tick = this.ticks;
    for (const { seat, widget } of presses) this.addEvent({ tick, kind: "press", seat, widget });
    this.#buttons.append(Array.from({ length: MAX_PLAYERS }, (_, seat) => buttons[seat] ?? 0));
  }

  addEvent(event: ReplayEvent): void {
    const { tick } = event;
    this.#weight += weightOf(event);
    if (this.#events.has(tick)) this.#events.get(tick)!.push(event);
    else this.#events.set(tick, [event]);
  }

  /** The arguments of `Simulation.step` for a tick. */
  stepArguments(tick: number): [buttons: ButtonMask[], presses: WidgetPress[]] {
    const buttons = this.#buttons.bytes.subarray(tick * MAX_PLAYERS, (tick + 1) * MAX_PLAYERS);
    return [[...buttons], this.eventsAt(tick).filter((it) => it.kind === "press")];
  }

  eventsAt(tick: number): readonly ReplayEvent[] {
    return this.#events.get(tick) ?? [];
  }

  /**
   * Drops the inputs from `tick` on, and returns the dropped events. Of that tick's own events, only presses are
   * dropped.
   */
  truncate(tick: number): ReplayEvent[] {
    this.#buttons.truncate(tick * MAX_PLAYERS);
    return this.removeEvents((it) => it.tick > tick || (it.tick === tick && it.kind === "press"));
  }

  removeEvents(unwanted: (event: ReplayEvent) => boolean): ReplayEvent[] {
    const all = this.events;
    this.#events.clear();
    this.#weight = 0;
    for (const event of all) if (!unwanted(event)) this.addEvent(event);
    return all.filter(unwanted);
  }
}

function weightOf(event: ReplayEvent): number {
  return event.kind === "set" ? Math.ceil(JSON.stringify(event).length / CHARACTERS_PER_EVENT) : 1;
}

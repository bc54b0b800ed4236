import { TICKS_PER_SECOND } from "../../engine/ecs/mod.ts";
import type { Match } from "../../engine/game/mod.ts";
import type { AssetId, Effect, Frame, WidgetView } from "../../engine/protocol/frame.ts";
import { ByteLog, Film, type Programme, REPLAY_LIMITS, type Stop } from "../../engine/replay/mod.ts";
import type { ModHost } from "../bridge/mod.ts";
import { Checksummer, NOT_TAKEN } from "./checksum.ts";

const MAX_WAITING_EFFECTS = 512;
/** A larger world is checked less often, since no mod pays for the time that takes. */
const WORDS_PER_TICK = 1024 * 1024;
/** A match runs on behind its results for as long as they are up, and nobody wants to watch that. */
const AFTERMATH_TICKS = 4 * TICKS_PER_SECOND;

/** Keeps the newest effects for a frame that is yet to be taken. */
export function holdEffects(waiting: Effect[], effects: readonly Effect[]): void {
  if (waiting.push(...effects) > MAX_WAITING_EFFECTS) waiting.splice(0, waiting.length - MAX_WAITING_EFFECTS);
}

/** What came of a round's inputs: the world's hash after each tick, the frames, and the mods that were stopped. */
export class Trace {
  readonly hashes = new ByteLog();
  readonly film = new Film();
  /** Every image and sound that the frames name, and that a mod has. */
  readonly assets = new Set<AssetId>();
  /** Effects that have been drawn since the last frame of the film. */
  readonly effects: Effect[] = [];
  stops: readonly Stop[] = [];
  kills: Programme["kills"] = [];
  readonly #mods: ModHost;
  readonly #checksummer = new Checksummer();
  #checkAt = 0;
  #overAt = Infinity;

  constructor(mods: ModHost) {
    this.#mods = mods;
  }

  /** The last tick at which the world has been hashed, or -1. */
  get end(): number {
    return this.hashes.length / 4 - 1;
  }

  /** Takes in the match as it stands at `end + 1`. `draw` must add the frame's effects to {@link effects}. */
  extend(match: Match, draw: () => Frame): void {
    const { tick } = match.world.time;
    const due = tick >= this.#checkAt;
    this.hashes.appendWord(due ? this.#checksummer.of(match.world) : NOT_TAKEN);
    if (due) this.#checkAt = tick + this.#checksummer.words / WORDS_PER_TICK;
    for (const { id, state, reason = "" } of this.#mods.states()) {
      if (state !== "stopped" || this.stops.length >= REPLAY_LIMITS.stops) continue;
      if (this.stops.some((known) => known.mod === id && known.reason === reason)) continue;
      this.stops = [...this.stops, { tick: tick - 1, mod: id, reason }];
    }
    this.#overAt = match.round.phase === "over" ? Math.min(this.#overAt, tick) : Infinity;
    if (!this.film.wants(tick) || tick > this.#overAt + AFTERMATH_TICKS) return;
    const frame = { ...draw(), effects: this.effects.splice(0) };
    this.film.add(frame);
    for (const { image } of frame.sprites) this.#need(image);
    for (const effect of frame.effects) {
      if (effect.kind === "sound") this.#need(effect.file);
      if (effect.kind === "kill") this.kills = [...this.kills, { tick, seat: effect.seat }].slice(-REPLAY_LIMITS.kills);
    }
    for (const { root } of frame.widgets ?? []) this.#needFor(root);
  }

  cutAfter(tick: number): void {
    if (tick >= this.end) return;
    this.hashes.truncate((tick + 1) * 4);
    this.film.cutAfter(tick);
    this.stops = this.stops.filter((stop) => stop.tick < tick);
    this.kills = this.kills.filter((kill) => kill.tick <= tick);
    this.effects.length = this.#checkAt = 0;
  }

  #need(id: AssetId): void {
    if (!this.assets.has(id) && this.assets.size < REPLAY_LIMITS.assets && this.#mods.asset(id)) this.assets.add(id);
  }

  #needFor(widget: WidgetView): void {
    if (widget.kind === "image") this.#need(widget.image);
    else if (widget.kind === "button") this.#need(widget.icon);
    else if ("children" in widget) { for (const child of widget.children) this.#needFor(child); }
  }
}

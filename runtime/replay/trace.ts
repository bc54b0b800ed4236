import { TICKS_PER_SECOND } from "../../engine/ecs/mod.ts";
import type { Match } from "../../engine/game/mod.ts";
import type { AssetId, Frame, WidgetView } from "../../engine/protocol/frame.ts";
import { ByteLog, Film, type Programme, REPLAY_LIMITS, type Stop } from "../../engine/replay/mod.ts";
import type { ModHost } from "../bridge/mod.ts";
import { Checksummer, NOT_TAKEN } from "./checksum.ts";

/** A larger world is checked less often, since no mod pays for the time that takes. */
const WORDS_PER_TICK = 1024 * 1024;
/** A match runs on behind its results for as long as they are up, and nobody wants to watch that. */
const AFTERMATH_TICKS = 4 * TICKS_PER_SECOND;

/** What came of a round's inputs: the world's hash after each tick, the frames, and the mods that were stopped. */
export class Trace {
  readonly hashes = new ByteLog();
  readonly film = new Film();
  /** Every image and sound that the frames name, and that a mod has. */
  readonly assets = new Set<AssetId>();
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

  /** Takes in the match as it stands at `end + 1`. `draw` gives its frame, with the effects since it was last called. */
  extend(match: Match, draw: () => Frame): void {
    const { tick } = match.world.time;
    this.#addChecksum(match);
    this.#addStops(tick - 1);
    this.#overAt = match.round.phase === "over" ? Math.min(this.#overAt, tick) : Infinity;
    if (this.film.wants(tick) && tick <= this.#overAt + AFTERMATH_TICKS) this.#addFrame(draw());
  }

  cutAfter(tick: number): void {
    if (tick >= this.end) return;
    this.hashes.truncate((tick + 1) * 4);
    this.film.cutAfter(tick);
    this.stops = this.stops.filter((stop) => stop.tick < tick);
    this.kills = this.kills.filter((kill) => kill.tick <= tick);
    this.#checkAt = 0;
  }

  #addChecksum({ world }: Match): void {
    const { tick } = world.time;
    if (tick < this.#checkAt) return this.hashes.appendWord(NOT_TAKEN);
    this.hashes.appendWord(this.#checksummer.of(world));
    this.#checkAt = tick + this.#checksummer.words / WORDS_PER_TICK;
  }

  #addStops(tick: number): void {
    for (const { id, state, reason = "" } of this.#mods.states()) {
      if (state !== "stopped" || this.stops.length >= REPLAY_LIMITS.stops) continue;
      if (this.stops.some((known) => known.mod === id && known.reason === reason)) continue;
      this.stops = [...this.stops, { tick, mod: id, reason }];
    }
  }

  #addFrame(frame: Frame): void {
    const { tick, sprites, effects, widgets = [] } = frame;
    this.film.add(frame);
    for (const { image } of sprites) this.#need(image);
    for (const effect of effects) {
      if (effect.kind === "sound") this.#need(effect.file);
      if (effect.kind === "kill") this.kills = [...this.kills, { tick, seat: effect.seat }].slice(-REPLAY_LIMITS.kills);
    }
    for (const { root } of widgets) this.#needFor(root);
  }

  #need(id: AssetId): void {
    if (!this.assets.has(id) && this.assets.size < REPLAY_LIMITS.assets && this.#mods.asset(id)) this.assets.add(id);
  }

  #needFor(widget: WidgetView): void {
    if (widget.kind === "image") this.#need(widget.image);
    if (widget.kind === "button") this.#need(widget.icon);
    if ("children" in widget) widget.children.forEach((child) => this.#needFor(child));
  }
}

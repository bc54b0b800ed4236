/**
 * The recorded results of a round: the world's checksum after each tick, the frames, the kills and the stopped mods.
 */
import { TICKS_PER_SECOND } from "../../engine/ecs/mod.ts";
import type { Simulation } from "../../engine/game/mod.ts";
import type { AssetId, Frame, WidgetView } from "../../engine/protocol/frame.ts";
import { ByteLog, FrameRecorder, type ModStop, REPLAY_LIMITS, type ReplayManifest } from "../../engine/replay/mod.ts";
import type { ModHost } from "../bridge/mod.ts";
import { Checksummer, NOT_TAKEN } from "./checksum.ts";

/** The checksum budget. A larger world is checked less often, because no mod's fuel limit covers that time. */
const WORDS_PER_TICK = 1024 * 1024;
/**
 * The simulation keeps running behind the results screen. Frames are recorded for only this long after the round ends.
 */
const MAX_TICKS_AFTER_END = 4 * TICKS_PER_SECOND;

export class OutputLog {
  readonly hashes = new ByteLog();
  readonly frames = new FrameRecorder();
  /** Every image and sound that the frames name, and that a mod has. */
  readonly assets = new Set<AssetId>();
  stops: readonly ModStop[] = [];
  kills: ReplayManifest["kills"] = [];
  readonly #mods: ModHost;
  readonly #checksummer = new Checksummer();
  #nextChecksumAt = 0;
  #overAt = Infinity;

  constructor(mods: ModHost) {
    this.#mods = mods;
  }

  /** The last tick at which the world has been hashed, or -1. */
  get end(): number {
    return this.hashes.length / 4 - 1;
  }

  /**
   * Records the simulation, which must be at tick `end + 1`. `draw` gives its frame, with the effects since the last
   * call.
   */
  extend(simulation: Simulation, draw: () => Frame): void {
    const { tick } = simulation.world.time;
    this.#addChecksum(simulation);
    this.#addStops(tick - 1);
    this.#overAt = simulation.round.phase === "over" ? Math.min(this.#overAt, tick) : Infinity;
    if (this.frames.wants(tick) && tick <= this.#overAt + MAX_TICKS_AFTER_END) this.#addFrame(draw());
  }

  cutAfter(tick: number): void {
    if (tick >= this.end) return;
    this.hashes.truncate((tick + 1) * 4);
    this.frames.cutAfter(tick);
    this.stops = this.stops.filter((stop) => stop.tick < tick);
    this.kills = this.kills.filter((kill) => kill.tick <= tick);
    this.#nextChecksumAt = 0;
  }

  #addChecksum({ world }: Simulation): void {
    const { tick } = world.time;
    if (tick < this.#nextChecksumAt) return this.hashes.appendWord(NOT_TAKEN);
    this.hashes.appendWord(this.#checksummer.of(world));
    this.#nextChecksumAt = tick + this.#checksummer.words / WORDS_PER_TICK;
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
    this.frames.add(frame);
    for (const { image } of sprites) this.#addAsset(image);
    for (const effect of effects) {
      if (effect.kind === "sound") this.#addAsset(effect.file);
      if (effect.kind === "kill") this.kills = [...this.kills, { tick, seat: effect.seat }].slice(-REPLAY_LIMITS.kills);
    }
    for (const { root } of widgets) this.#addWidgetAssets(root);
  }

  #addAsset(id: AssetId): void {
    if (!this.assets.has(id) && this.assets.size < REPLAY_LIMITS.assets && this.#mods.asset(id)) this.assets.add(id);
  }

  #addWidgetAssets(widget: WidgetView): void {
    if (widget.kind === "image") this.#addAsset(widget.image);
    if (widget.kind === "button") this.#addAsset(widget.icon);
    if ("children" in widget) widget.children.forEach((child) => this.#addWidgetAssets(child));
  }
}

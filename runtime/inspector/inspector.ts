/** Handles the requests of the inspectors that are open in one room, and sends them regular reports. */
import { coreOf } from "../../engine/ecs/internal.ts";
import { EcsError, type Entity } from "../../engine/ecs/mod.ts";
import type { InspectorRequest } from "../../engine/protocol/inspector_requests.ts";
import { InputError } from "../../engine/text/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import type { RoundTimeline } from "../replay/mod.ts";
import { applyEdit } from "./editing.ts";
import { InspectedWorld } from "./inspected_world.ts";
import { InspectorClient } from "./inspector_client.ts";
import type { InspectorLink, InspectorTarget } from "./inspector_target.ts";
import { ModLogBuffer } from "./mod_log_buffer.ts";
import { Outliner } from "./outlines.ts";
import { TimeControls } from "./time_controls.ts";
import { UsageMeter } from "./usage_meter.ts";

const REPORT_INTERVAL_MS = 200;
/** Replies wait this long, so that a burst of requests (from scrolling, for example) gets one reply. */
const REPLY_DELAY_MS = 15;
/** Reports on a large world are sent less often, so that they take no more than this share of the time. */
const MAX_REPORT_TIME_SHARE = 0.05;

/** While no inspector is open, this only collects the mods' newest log lines. */
export class Inspector {
  readonly #controller: InspectorTarget;
  readonly #clients = new Map<InspectorLink, InspectorClient>();
  readonly #log = new ModLogBuffer();
  readonly #meter = new UsageMeter();
  readonly #time: TimeControls;
  #outliner: Outliner | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #replyPending = false;

  constructor(controller: InspectorTarget) {
    this.#controller = controller;
    this.#time = new TimeControls(controller, (timeline) => {
      if (this.#clients.size > 0) this.#meter.skip(timeline);
      this.#recordChanges();
      this.#scheduleReply();
    });
    controller.on("log", (entry) => this.#log.add(entry));
    controller.on("stop", ({ id: mod, reason: text }) => {
      this.#log.add({ tick: controller.round?.timeline.tick ?? 0, mod, level: "error", text });
    });
    controller.on("tick", () => this.#sendOutlines(controller.speed === 0));
    controller.on("round", () => {
      this.#recordChanges();
      this.#clearSelections();
    });
    controller.on("close", () => this.#releaseResources());
  }

  /** Handles a request from a host. The caller must check that the sender is a host. */
  receive(link: InspectorLink, request: InspectorRequest): void {
    if (request.do === "close") return this.disconnect(link);
    if (request.do === "look" && !this.#clients.has(link)) this.#clients.set(link, new InspectorClient(link));
    const client = this.#clients.get(link);
    if (!client) return;
    this.#controller.guard(() => {
      try {
        this.#handleRequest(client, request);
      } catch (error) {
        if (!(error instanceof InputError || error instanceof EcsError)) throw error;
        client.send({ refusal: error.message });
      }
    });
    this.#recordChanges();
    this.#scheduleReply();
  }

  /**
   * Closes a connection's inspector. When the last one closes, the round continues from its current tick at normal
   * speed.
   */
  disconnect(link: InspectorLink): void {
    if (!this.#clients.delete(link) || this.#clients.size > 0) return;
    this.#releaseResources();
    this.#time.reset();
  }

  /** Reruns the round's inputs up to the current tick with the mods' current code, and on `map` if that is given. */
  retry(map?: LoadedMap): void {
    const timeline = this.#controller.round?.timeline;
    if (!timeline) return;
    this.#log.clear();
    timeline.checkpoints.enabled = this.#clients.size > 0;
    this.#time.retry(timeline, map);
    this.#recordChanges();
    if (map) this.#controller.resendSetup();
  }

  /**
   * Makes the round's world record when each component changes, if an inspector is open. A new round, a seek and a retry
   * may each create a new world.
   */
  #recordChanges(): void {
    const timeline = this.#controller.round?.timeline;
    if (timeline && this.#clients.size > 0) coreOf(timeline.simulation.world).changeHistory.start();
  }

  #clearSelections(): void {
    for (const client of this.#clients.values()) client.selected = null;
    this.#scheduleReply();
  }

  /** Frees everything that is needed only while an inspector is open. */
  #releaseResources(): void {
    this.#clients.clear();
    clearTimeout(this.#timer);
    this.#meter.stop();
    this.#replyPending = false;
    this.#outliner = undefined;
    if (this.#controller.round) this.#controller.round.timeline.checkpoints.enabled = false;
  }

  #handleRequest(client: InspectorClient, request: Exclude<InspectorRequest, { do: "close" }>): void {
    switch (request.do) {
      case "look":
        client.panel = request.panel;
        client.outlines = request.outlines;
        return;
      case "select":
        client.selected = request.entity as Entity | null;
        return;
      case "fold":
        return client.tree.setOpen(request.row, request.open);
      case "clearLog":
        return this.#log.clear();
      case "speed":
        return this.#time.setSpeed(request.speed);
      case "retry":
        return this.retry();
    }
    const timeline = this.#controller.round?.timeline;
    if (!timeline) return;
    timeline.checkpoints.enabled = true;
    switch (request.do) {
      case "pick": {
        const hits = (this.#outliner ??= new Outliner()).entitiesAt(this.#inspect(timeline), request);
        client.selected = hits[(hits.indexOf(client.selected!) + 1) % hits.length] ?? null;
        return;
      }
      case "edit":
        applyEdit(timeline, request.edit);
        return this.#controller.redraw();
      case "hold":
        return this.#time.setPaused(request.held);
      case "seek":
        return this.#time.seek(timeline, request.tick);
      case "step":
        return this.#time.step(timeline, request.by);
    }
  }

  #scheduleReply(): void {
    if (!this.#replyPending) this.#scheduleReport(REPLY_DELAY_MS, true);
  }

  #scheduleReport(milliseconds: number, isReply: boolean): void {
    clearTimeout(this.#timer);
    if (this.#clients.size === 0) return;
    this.#replyPending = isReply;
    this.#timer = setTimeout(() => {
      const started = performance.now();
      this.#controller.guard(() => this.#report(isReply));
      this.#scheduleReport(Math.max(REPORT_INTERVAL_MS, (performance.now() - started) / MAX_REPORT_TIME_SHARE), false);
    }, milliseconds);
  }

  #report(isReply: boolean): void {
    const timeline = this.#controller.round?.timeline;
    if (timeline) timeline.checkpoints.enabled = true;
    const inspected = timeline && this.#inspect(timeline);
    const time = timeline ? this.#time.view(timeline) : null;
    const usage = timeline && !isReply && !this.#time.rerunning ? this.#meter.read(timeline) : undefined;
    const { mods } = this.#controller.activeContent;
    const folderOf = (id: string): string | undefined => mods.ready.find(({ manifest }) => manifest.id === id)?.folder;
    for (const client of this.#clients.values()) {
      client.sendReport(inspected, time, { usage, log: client.takeNewLogLines(this.#log, folderOf) });
    }
    const paused = this.#controller.speed === 0;
    // A page that was behind when the round paused has missed the last frame, and no tick will send it another.
    if (paused && !isReply) this.#controller.redraw();
    if (paused || isReply) this.#sendOutlines(true);
  }

  #sendOutlines(urgent: boolean): void {
    const timeline = this.#clients.size > 0 && this.#controller.round?.timeline;
    if (!timeline || timeline.busy) return;
    const inspected = this.#inspect(timeline);
    for (const client of this.#clients.values()) {
      client.sendOutlines(inspected, this.#outliner ??= new Outliner(), urgent);
    }
  }

  #inspect(timeline: RoundTimeline): InspectedWorld {
    const names = this.#controller.round?.seats.map(({ name }) => name);
    return new InspectedWorld(timeline.simulation.world, timeline.recording.featured, names);
  }
}

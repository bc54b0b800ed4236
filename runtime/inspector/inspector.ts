import { EcsError, type Entity } from "../../engine/ecs/mod.ts";
import type { InspectorRequest } from "../../engine/protocol/inspector_requests.ts";
import { InputError } from "../../engine/text/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import type { Timeline } from "../replay/mod.ts";
import type { Director } from "../server/director.ts";
import type { Link } from "../server/guests.ts";
import { Bulletin } from "./bulletin.ts";
import { applyEdit } from "./editing.ts";
import { LogBook } from "./log_book.ts";
import { Meter } from "./meter.ts";
import { Outliner } from "./outlines.ts";
import { Scope } from "./scope.ts";
import { TimeControls } from "./time_controls.ts";
import { Viewer } from "./viewer.ts";

const REPORT_MS = 200;
/** Requests that come in a burst, as from scrolling, are answered together. */
const ANSWER_MS = 15;
/** Reports on a large world are spaced out so as to take no more than this share of the time. */
const REPORT_SHARE = 0.05;

/** Serves the inspectors that are open in one room. With none open it only keeps the mods' newest log lines. */
export class Inspector {
  readonly bulletin = new Bulletin();
  readonly #director: Director;
  readonly #viewers = new Map<Link, Viewer>();
  readonly #book = new LogBook();
  readonly #meter = new Meter();
  readonly #time: TimeControls;
  #outliner: Outliner | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #answering = false;

  constructor(director: Director) {
    this.#director = director;
    this.#time = new TimeControls(director, (timeline) => {
      if (this.#viewers.size > 0) this.#meter.skip(timeline);
      this.#answer();
    });
    director.on("log", (entry) => this.#book.add(entry));
    director.on("stop", ({ id: mod, reason: text }) => {
      this.#book.add({ tick: director.round?.tick ?? 0, mod, level: "error", text });
    });
    director.on("tick", () => this.#outline(director.speed === 0));
    director.on("round", () => this.#startAfresh());
    director.on("close", () => this.#shut());
  }

  /** Takes a request from the host. The room must not pass on anyone else's. */
  receive(link: Link, request: InspectorRequest): void {
    if (request.do === "close") return this.dismiss(link);
    if (request.do === "look" && !this.#viewers.has(link)) this.#viewers.set(link, new Viewer(link));
    const viewer = this.#viewers.get(link);
    if (!viewer) return;
    this.#director.guard(() => {
      try {
        this.#obey(viewer, request);
      } catch (error) {
        if (!(error instanceof InputError || error instanceof EcsError)) throw error;
        viewer.send({ refusal: error.message });
      }
    });
    this.#answer();
  }

  /** Closes a connection's inspector. After the last, the round plays on at its usual speed from where it stands. */
  dismiss(link: Link): void {
    if (!this.#viewers.delete(link) || this.#viewers.size > 0) return;
    this.#shut();
    this.#time.release();
  }

  /** Reruns the round's inputs up to this tick on the mods as they are now, and on `map` if that is given. */
  retry(map?: LoadedMap): void {
    const timeline = this.#director.round?.timeline;
    if (!timeline) return;
    this.#book.clear();
    timeline.checkpoints.enabled = this.#viewers.size > 0;
    this.#time.retry(timeline, map);
    if (map) this.#director.resend();
  }

  #startAfresh(): void {
    for (const viewer of this.#viewers.values()) viewer.selected = null;
    this.#answer();
  }

  /** Frees all that was kept for the inspectors. */
  #shut(): void {
    this.#viewers.clear();
    clearTimeout(this.#timer);
    this.#meter.stop();
    this.#answering = false;
    this.#outliner = undefined;
    if (this.#director.round) this.#director.round.timeline.checkpoints.enabled = false;
  }

  #obey(viewer: Viewer, request: Exclude<InspectorRequest, { do: "close" }>): void {
    switch (request.do) {
      case "look":
        viewer.panel = request.panel;
        viewer.outlines = request.outlines;
        return;
      case "select":
        viewer.selected = request.entity as Entity | null;
        return;
      case "fold":
        return viewer.tree.fold(request.row, request.open);
      case "clearLog":
        return this.#book.clear();
      case "speed":
        return this.#time.slowTo(request.speed);
      case "retry":
        return this.retry();
    }
    const timeline = this.#director.round?.timeline;
    if (!timeline) return;
    timeline.checkpoints.enabled = true;
    switch (request.do) {
      case "pick": {
        const hits = (this.#outliner ??= new Outliner()).at(this.#scope(timeline), request);
        viewer.selected = hits[(hits.indexOf(viewer.selected!) + 1) % hits.length] ?? null;
        return;
      }
      case "edit":
        applyEdit(timeline, request.edit);
        return this.#director.redraw();
      case "hold":
        return this.#time.hold(request.held);
      case "seek":
        return this.#time.seek(timeline, request.tick);
      case "step":
        return this.#time.step(timeline, request.by);
    }
  }

  #answer(): void {
    if (!this.#answering) this.#reportIn(ANSWER_MS, true);
  }

  #reportIn(milliseconds: number, answering: boolean): void {
    clearTimeout(this.#timer);
    if (this.#viewers.size === 0) return;
    this.#answering = answering;
    this.#timer = setTimeout(() => {
      const started = performance.now();
      this.#director.guard(() => this.#report(answering));
      this.#reportIn(Math.max(REPORT_MS, (performance.now() - started) / REPORT_SHARE), false);
    }, milliseconds);
  }

  #report(answering: boolean): void {
    const timeline = this.#director.round?.timeline;
    if (timeline) timeline.checkpoints.enabled = true;
    const scope = timeline && this.#scope(timeline);
    const time = timeline ? this.#time.view(timeline) : null;
    const usage = timeline && !answering && !this.#time.travelling ? this.#meter.read(timeline) : undefined;
    const { mods } = this.#director.playing;
    const folderOf = (id: string): string | undefined => mods.ready.find(({ manifest }) => manifest.id === id)?.folder;
    for (const viewer of this.#viewers.values()) {
      viewer.report(scope, time, { usage, log: viewer.newLines(this.#book, folderOf) });
    }
    const still = this.#director.speed === 0;
    // A page that was behind when the clock stopped has missed the last frame, and no tick will bring it another.
    if (still && !answering) this.#director.redraw();
    if (still || answering) this.#outline(true);
  }

  #outline(urgent: boolean): void {
    const timeline = this.#viewers.size > 0 && this.#director.round?.timeline;
    if (!timeline || timeline.busy) return;
    const scope = this.#scope(timeline);
    for (const viewer of this.#viewers.values()) viewer.outline(scope, this.#outliner ??= new Outliner(), urgent);
  }

  #scope(timeline: Timeline): Scope {
    const names = this.#director.round?.seats.map(({ name }) => name);
    return new Scope(timeline.match.world, timeline.recording.featured, names);
  }
}

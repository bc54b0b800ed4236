import type { Entity } from "../../engine/ecs/mod.ts";
import type { InspectorReport, InspectorState, TimeView } from "../../engine/protocol/inspector.ts";
import type { Panel } from "../../engine/protocol/inspector_requests.ts";
import { encodeMessage } from "../../engine/protocol/mod.ts";
import type { Link } from "../server/guests.ts";
import { accessView, typeViews } from "./type_access.ts";
import type { LogBook } from "./log_book.ts";
import type { Outliner } from "./outlines.ts";
import type { Scope } from "./scope.ts";
import { Tree } from "./tree.ts";
import { entityView, resourcesView } from "./values.ts";

/** Outlines are sent less often the more there are. */
const OUTLINES_A_TICK = 60;

/** One open inspector: what it is looking at, and what it has been told. */
export class Viewer {
  panel: Panel = { name: "log" };
  outlines = false;
  readonly tree = new Tree();
  readonly #link: Link;
  readonly #told = new Map<string, string>();
  #selected: Entity | null = null;
  #revealing = false;
  #log = { edition: -1, serial: 0 };
  #ticksToWait = 0;

  constructor(link: Link) {
    this.#link = link;
  }

  get selected(): Entity | null {
    return this.#selected;
  }

  set selected(entity: Entity | null) {
    this.#selected = entity;
    this.#revealing = entity !== null;
  }

  /** Sends what has changed in the panel on show. A connection that is behind is left to catch up. */
  report(scope: Scope | undefined, time: TimeView | null, news: InspectorReport): void {
    if (this.#link.behind) return;
    const { panel, selected } = this;
    let reveal: number | undefined;
    if (scope && selected && this.#revealing && panel.name === "entities") {
      const row = this.tree.reveal(scope, selected, panel.search);
      reveal = row < 0 ? undefined : row;
      this.#revealing = false;
    }
    // The worlds that a rerun passes through are of no interest.
    const state = time?.goal == null ? this.#state(scope) : {};
    this.send({ ...this.#changes({ ...state, time }), ...news, reveal });
  }

  /** The lines that it has not been sent. */
  newLines(book: LogBook, folderOf: (mod: string) => string | undefined): InspectorReport["log"] {
    const afresh = book.edition !== this.#log.edition;
    if (this.#link.behind || (!afresh && book.newest === this.#log.serial)) return undefined;
    const lines = book.after(afresh ? 0 : this.#log.serial, folderOf);
    this.#log = { edition: book.edition, serial: book.newest };
    return { afresh, lines };
  }

  /** Sends the outlines that go with a frame. Unless it is `urgent`, it may wait for a later one. */
  outline(scope: Scope, outliner: Outliner, urgent: boolean): void {
    if (this.#link.behind || (--this.#ticksToWait > 0 && !urgent)) return;
    const outlines = this.outlines || this.selected ? outliner.view(scope, this.selected, this.outlines) : null;
    this.#ticksToWait = (outlines?.outlines.reduce((sum, { parts }) => sum + parts.length, 0) ?? 0) / OUTLINES_A_TICK;
    this.send(this.#changes({ outlines }));
  }

  send(report: InspectorReport): void {
    const told = Object.values(report).some((part) => part !== undefined);
    if (told) this.#link.send(encodeMessage({ type: "inspector", report }));
  }

  #state(scope: Scope | undefined): Partial<InspectorState> {
    if (!scope) return { tree: null, selected: null, resources: null, types: null, access: null, outlines: null };
    const { panel, selected } = this;
    switch (panel.name) {
      case "entities":
        return {
          tree: this.tree.view(scope, panel),
          selected: selected && entityView(scope, selected),
          types: typeViews(scope),
        };
      case "resources":
        return { resources: resourcesView(scope, panel.search) };
      case "types":
        return { types: typeViews(scope), access: panel.type === null ? null : accessView(scope, panel.type) };
      default:
        return {};
    }
  }

  #changes(state: Partial<InspectorState>): Partial<InspectorState> {
    const changed = Object.entries(state).filter(([name, part]) => {
      const [before, now] = [this.#told.get(name), JSON.stringify(part)];
      this.#told.set(name, now);
      return now !== before;
    });
    return Object.fromEntries(changed);
  }
}

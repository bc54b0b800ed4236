/** The server's state for one open inspector: its panel, its selection, and what it has already been sent. */
import type { Entity } from "../../engine/ecs/mod.ts";
import type { InspectorReport, InspectorState, TimeView } from "../../engine/protocol/inspector.ts";
import type { Panel } from "../../engine/protocol/inspector_requests.ts";
import { encodeMessage } from "../../engine/protocol/mod.ts";
import { EntityTreeModel } from "./entity_tree.ts";
import type { InspectedWorld } from "./inspected_world.ts";
import type { InspectorLink } from "./inspector_target.ts";
import type { ModLogBuffer } from "./mod_log_buffer.ts";
import type { Outliner } from "./outlines.ts";
import { accessView, typeViews } from "./type_access.ts";
import { entityView, resourcesView } from "./value_views.ts";

/** The average number of outline parts sent per tick. A larger set of outlines is sent less often. */
const OUTLINES_PER_TICK = 60;

export class InspectorClient {
  panel: Panel = { name: "log" };
  outlines = false;
  readonly tree = new EntityTreeModel();
  readonly #link: InspectorLink;
  readonly #lastSent = new Map<string, string>();
  #selected: Entity | null = null;
  #revealing = false;
  #log = { edition: -1, serial: 0 };
  #ticksToWait = 0;

  constructor(link: InspectorLink) {
    this.#link = link;
  }

  get selected(): Entity | null {
    return this.#selected;
  }

  set selected(entity: Entity | null) {
    this.#selected = entity;
    this.#revealing = entity !== null;
  }

  /** Sends what has changed in the open panel. Nothing is sent while the connection is behind. */
  sendReport(inspected: InspectedWorld | undefined, time: TimeView | null, extras: InspectorReport): void {
    if (this.#link.behind) return;
    const { panel, selected } = this;
    let reveal: number | undefined;
    if (inspected && selected && this.#revealing && panel.name === "entities") {
      const row = this.tree.reveal(inspected, selected, panel.search);
      reveal = row < 0 ? undefined : row;
      this.#revealing = false;
    }
    // The intermediate states of a seek or a retry are not reported.
    const state = time?.goal == null ? this.#state(inspected) : {};
    this.send({ ...this.#changes({ ...state, time }), ...extras, reveal });
  }

  /** The log lines that this client has not been sent yet. They count as sent from here on. */
  takeNewLogLines(buffer: ModLogBuffer, folderOf: (mod: string) => string | undefined): InspectorReport["log"] {
    const afresh = buffer.generation !== this.#log.edition;
    if (this.#link.behind || (!afresh && buffer.lastSerial === this.#log.serial)) return undefined;
    const lines = buffer.linesAfter(afresh ? 0 : this.#log.serial, folderOf);
    this.#log = { edition: buffer.generation, serial: buffer.lastSerial };
    return { afresh, lines };
  }

  /** Sends the outlines for the current frame. Unless `urgent` is set, they may be skipped to save bandwidth. */
  sendOutlines(inspected: InspectedWorld, outliner: Outliner, urgent: boolean): void {
    if (this.#link.behind || (--this.#ticksToWait > 0 && !urgent)) return;
    const outlines = this.outlines || this.selected ? outliner.view(inspected, this.selected, this.outlines) : null;
    this.#ticksToWait = (outlines?.outlines.reduce((sum, { parts }) => sum + parts.length, 0) ?? 0) / OUTLINES_PER_TICK;
    this.send(this.#changes({ outlines }));
  }

  send(report: InspectorReport): void {
    const hasContent = Object.values(report).some((part) => part !== undefined);
    if (hasContent) this.#link.send(encodeMessage({ type: "inspector", report }));
  }

  #state(inspected: InspectedWorld | undefined): Partial<InspectorState> {
    if (!inspected) return { tree: null, selected: null, resources: null, types: null, access: null, outlines: null };
    const { panel, selected } = this;
    switch (panel.name) {
      case "entities":
        return {
          tree: this.tree.view(inspected, panel),
          selected: selected && entityView(inspected, selected),
          types: typeViews(inspected),
        };
      case "resources":
        return { resources: resourcesView(inspected, panel.search) };
      case "types":
        return { types: typeViews(inspected), access: panel.type === null ? null : accessView(inspected, panel.type) };
      default:
        return {};
    }
  }

  #changes(state: Partial<InspectorState>): Partial<InspectorState> {
    const changed = Object.entries(state).filter(([name, part]) => {
      const [before, now] = [this.#lastSent.get(name), JSON.stringify(part)];
      this.#lastSent.set(name, now);
      return now !== before;
    });
    return Object.fromEntries(changed);
  }
}

/**
 * The open inspector's state: what the user has chosen to look at, and the server's reports about it. It also sends the
 * inspector's requests.
 */
import { batch, computed, effect, type Signal, signal } from "@preact/signals";
import {
  type InspectorReport,
  type InspectorState,
  type LogLine,
  MAX_LOG_LINES_PER_MOD,
  type OutlinesView,
  type UsageSample,
} from "../../engine/protocol/inspector.ts";
import type { InspectorRequest, Panel } from "../../engine/protocol/inspector_requests.ts";
import { encodeMessage, MAX_CLIENT_MESSAGE_BYTES } from "../../engine/protocol/mod.ts";
import type { PageSession } from "../session/mod.ts";

/** How many usage samples are kept: about half a minute's worth. */
export const USAGE_SAMPLES = 150;
/** The interval between throttled requests. Dragging and scrolling raise events faster than the server accepts them. */
const THROTTLE_MS = 50;
/** The frame being drawn is at most this many frames behind the newest, so older outlines are not needed. */
const MAX_BUFFERED_OUTLINES = 30;

/** A manual change to the world. */
type EditRequest = Extract<InspectorRequest, { do: "edit" }>["edit"];

export class InspectorStore {
  readonly tab = signal<Panel["name"]>("entities");
  readonly search = { entities: signal(""), resources: signal(""), types: signal("") };
  readonly rows = signal({ first: 0, count: 40 });
  readonly type = signal<string | null>(null);
  readonly showOutlines = signal(true);
  /** The entity tree's scroll position, which is kept while another tab is open. */
  treeScroll = 0;

  readonly state: { readonly [K in Exclude<keyof InspectorState, "outlines">]: Signal<InspectorState[K]> } = {
    time: signal(null),
    tree: signal(null),
    selected: signal(null),
    resources: signal(null),
    types: signal(null),
    access: signal(null),
  };
  readonly playing = computed(() => this.state.time.value !== null);
  readonly log = signal<readonly LogLine[]>([]);
  readonly usage = signal<readonly UsageSample[]>([]);
  readonly reveal = signal<{ readonly row: number } | null>(null);
  readonly error = signal<string | null>(null);

  readonly #session: PageSession;
  readonly #throttled = new Map<string, InspectorRequest>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #outlines: readonly OutlinesView[] = [];

  readonly #panel = computed((): Panel => {
    const name = this.tab.value;
    if (name === "entities") return { name, search: this.search.entities.value, ...this.rows.value };
    if (name === "resources") return { name, search: this.search.resources.value };
    return name === "types" ? { name, type: this.type.value } : { name };
  });

  constructor(session: PageSession) {
    this.#session = session;
  }

  /** Tells the server which panel is open, on each change and reconnection. Returns a function that stops this. */
  start(): () => void {
    const stop = effect(() => {
      if (this.#session.connection.value !== "open") return;
      this.sendThrottled({ do: "look", panel: this.#panel.value, outlines: this.showOutlines.value });
    });
    return () => {
      stop();
      this.#throttled.clear();
      clearTimeout(this.#timer);
      this.send({ do: "close" });
    };
  }

  send(request: InspectorRequest): void {
    this.#flush();
    this.#session.send({ type: "inspect", request });
  }

  /** Sends a request that comes in a rapid stream. Only the newest of each kind is sent in each interval. */
  sendThrottled(request: InspectorRequest): void {
    this.#throttled.set(request.do, request);
    if (this.#timer === undefined) this.#flushAndSchedule();
  }

  /** Sends an edit. Set `streaming` to throttle a rapid series of edits, as from a colour picker. */
  edit(edit: EditRequest, streaming = false): void {
    const request = { do: "edit", edit } as const;
    const fits = new Blob([encodeMessage({ type: "inspect", request }) as string]).size <= MAX_CLIENT_MESSAGE_BYTES;
    this.error.value = fits ? null : `That value is too long: an edit must fit in ${MAX_CLIENT_MESSAGE_BYTES} bytes.`;
    if (!fits) return;
    if (streaming) this.sendThrottled(request);
    else this.send(request);
  }

  select(entity: number | null): void {
    this.tab.value = "entities";
    this.send({ do: "select", entity });
  }

  /** Opens the Access tab on a type, to show which routines use it. */
  showType(type: string): void {
    batch(() => {
      this.tab.value = "types";
      this.type.value = type;
    });
  }

  /** The outlines to draw over the frame of a tick. */
  outlinesAt(tick: number): OutlinesView | undefined {
    if (this.state.time.value?.held) return this.#outlines.at(-1);
    return this.#outlines.findLast((view) => view.tick <= tick) ?? this.#outlines[0];
  }

  receive({ log, usage, reveal, refusal, outlines, ...state }: InspectorReport): void {
    if (outlines !== undefined) {
      const earlier = this.#outlines.filter(({ tick }) => tick < (outlines?.tick ?? 0)).slice(-MAX_BUFFERED_OUTLINES);
      this.#outlines = outlines ? [...earlier, outlines] : [];
    }
    batch(() => {
      for (const [name, part] of Object.entries(state)) {
        (this.state[name as keyof InspectorStore["state"]] as Signal<unknown>).value = part;
      }
      if (log) this.log.value = trimLog([...log.afresh ? [] : this.log.value, ...log.lines]);
      if (usage) this.usage.value = [...this.usage.value, usage].slice(-USAGE_SAMPLES);
      if (reveal !== undefined) this.reveal.value = { row: reveal };
      if (refusal) this.error.value = refusal;
    });
  }

  #flushAndSchedule(): void {
    this.#timer = this.#throttled.size > 0 ? setTimeout(() => this.#flushAndSchedule(), THROTTLE_MS) : undefined;
    this.#flush();
  }

  #flush(): void {
    for (const request of this.#throttled.values()) this.#session.send({ type: "inspect", request });
    this.#throttled.clear();
  }
}

function trimLog(lines: readonly LogLine[]): LogLine[] {
  return [...Map.groupBy(lines, ({ mod }) => mod).values()].flatMap((own) => own.slice(-MAX_LOG_LINES_PER_MOD))
    .sort((a, b) => a.serial - b.serial);
}

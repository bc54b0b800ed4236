import { computed, signal } from "@preact/signals";
import type { Fault, InspectorReport } from "../../engine/protocol/inspector.ts";
import type { Area } from "../art/area.ts";
import type { PageSession } from "../session/mod.ts";

/** No fish can be given a function key. */
export const INSPECTOR_KEY = "F2";
const RELOAD_NOTICE_MS = 2500;

/** The little of the inspector that is always on the page: whether it is open, and what hot reload has said. */
export class InspectorShell {
  readonly faults = signal<readonly Fault[]>([]);
  /** What was reloaded a moment ago. The time tells two saves of one file apart. */
  readonly reloaded = signal<{ readonly at: number; readonly names: readonly string[] } | null>(null);
  /** These are set while the inspector is open. The scene calls `onPicture` each time that it draws. */
  onReport: ((report: InspectorReport) => void) | undefined;
  onRender: ((view: Area, tick: number | undefined) => void) | undefined;
  readonly #session: PageSession;
  readonly #toggledOn = signal(false);

  readonly open = computed(() => this.#toggledOn.value && this.#session.isHost.value);

  /** Why the round is slow or still, for a page that is not the cause. */
  readonly clockNotice = computed(() => {
    const { speed = 1 } = this.#session.room.value;
    if (speed === 1 || this.open.value) return null;
    return speed === 0 ? "The host has stopped the clock" : "The host has slowed the clock";
  });

  constructor(session: PageSession) {
    this.#session = session;
    session.onMessage = (message) => {
      if (message.type === "welcome") this.faults.value = [];
      if (message.type === "inspector") this.onReport?.(message.report);
      if (message.type !== "reload") return;
      this.faults.value = message.faults;
      if (message.reloaded.length > 0) this.#showReloaded(message.reloaded);
    };
    addEventListener("keydown", (event) => {
      if (event.key !== INSPECTOR_KEY || !session.isHost.value) return;
      event.preventDefault();
      if (!event.repeat) this.toggle();
    }, { capture: true });
  }

  toggle(): void {
    this.#toggledOn.value = !this.#toggledOn.value;
  }

  #showReloaded(names: readonly string[]): void {
    const notice = this.reloaded.value = { at: performance.now(), names };
    setTimeout(() => this.reloaded.value === notice && (this.reloaded.value = null), RELOAD_NOTICE_MS);
  }
}

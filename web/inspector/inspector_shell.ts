/** The inspector state that is always loaded: whether the inspector is open, and the results of hot reloads. */
import { computed, signal } from "@preact/signals";
import type { Fault, InspectorReport } from "../../engine/protocol/inspector.ts";
import type { Area } from "../art/area.ts";
import type { PageSession } from "../session/mod.ts";

/** Opens and closes the inspector. Function keys cannot be bound to a fish's buttons, so it never clashes. */
export const INSPECTOR_KEY = "F2";
const RELOAD_NOTICE_MS = 2500;

/** Also listens for the inspector's key, and forwards reports and renders to the lazily loaded dock. */
export class InspectorShell {
  readonly faults = signal<readonly Fault[]>([]);
  /** What was reloaded a moment ago. `at` distinguishes two saves of the same file. */
  readonly reloaded = signal<{ readonly at: number; readonly names: readonly string[] } | null>(null);
  /** The dock sets these two while it is open. The scene calls `onRender` each time that it draws. */
  onReport: ((report: InspectorReport) => void) | undefined;
  onRender: ((view: Area, tick: number | undefined) => void) | undefined;
  readonly #session: PageSession;
  readonly #toggledOn = signal(false);

  readonly open = computed(() => this.#toggledOn.value && this.#session.isHost.value);

  /** Explains why the round is slowed or paused, on pages that do not have the inspector open. */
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

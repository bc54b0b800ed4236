/** The interface through which the inspector reads the rest of the page. `Game` implements it. */
import type { ReadonlySignal } from "@preact/signals";
import type { RoundSetup } from "../../engine/protocol/mod.ts";
import type { ScreenName } from "../screen_name.ts";
import type { PageSession } from "../session/mod.ts";
import type { BrowserSettings } from "../settings/mod.ts";
import type { InspectorShell } from "./inspector_shell.ts";

export interface InspectorContext {
  readonly inspector: InspectorShell;
  readonly session: PageSession;
  readonly screen: ReadonlySignal<ScreenName>;
  readonly settings: ReadonlySignal<BrowserSettings>;
  /** The round that is being drawn. */
  readonly round: ReadonlySignal<RoundSetup | null>;
}

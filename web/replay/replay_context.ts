/** The interface through which the replay buttons and viewer use the rest of the page. `Game` implements it. */
import type { ReadonlySignal } from "@preact/signals";
import type { AudioPlayer } from "../audio/mod.ts";
import type { PageSession } from "../session/mod.ts";

export interface ReplayContext {
  readonly session: PageSession;
  readonly sound: AudioPlayer;
  /** The file that the viewer shows. */
  readonly replay: ReadonlySignal<File | null>;
  /** Opens the viewer on a file. */
  watchReplay(file: File): void;
  /** Closes the viewer, when that is the current screen. */
  back(): void;
}

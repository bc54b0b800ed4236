/** The interface through which the keyboard and gamepad listeners read and drive the page. `Game` implements it. */
import type { ReadonlySignal, Signal } from "@preact/signals";
import type { AudioPlayer } from "../audio/mod.ts";
import type { OverlayName, ScreenName } from "../screen_name.ts";
import type { BrowserSettings } from "../settings/mod.ts";
import type { InputDevice, LocalPlayers } from "./local_players.ts";

export interface InputTarget {
  readonly screen: ReadonlySignal<ScreenName>;
  readonly settings: ReadonlySignal<BrowserSettings>;
  readonly onlyBotsLeft: ReadonlySignal<boolean>;
  /** The listeners keep this up to date. */
  readonly usingTouch: Signal<boolean>;
  readonly localPlayers: LocalPlayers;
  readonly sound: Pick<AudioPlayer, "play">;
  /** Leaves the title screen, with the first player on `device`. */
  enter(goal: "play" | "lobby", device: InputDevice): void;
  addPlayer(device: InputDevice): void;
  startRound(): void;
  open(overlay: OverlayName): void;
  /** Does what Escape means on the current screen. */
  back(device: InputDevice): void;
}

import type { Game } from "../game.ts";
import { listenToGamepads } from "./gamepads.ts";
import { listenToKeyboard } from "./keyboard.ts";

export { type InputDevice, LocalPlayers } from "./local_players.ts";
export { KeyLabels } from "./key_labels.ts";
export { menuControls } from "./menu_focus.ts";

/** Connects the keyboard and gamepads to the game, and notices when the screen is touched. */
export function listenForInput(game: Game): void {
  listenToKeyboard(game);
  listenToGamepads(game);
  addEventListener("pointerdown", (event) => {
    if (event.pointerType === "touch") game.usingTouch.value = true;
    delete document.documentElement.dataset.gamepad;
  });
}

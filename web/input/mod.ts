/** Player input: the keyboard, gamepads, the players at this screen, and menu navigation. */
import { listenToGamepads } from "./gamepads.ts";
import type { InputTarget } from "./input_target.ts";
import { listenToKeyboard } from "./keyboard.ts";

export type { InputTarget } from "./input_target.ts";
export { KeyLabels } from "./key_labels.ts";
export { type InputDevice, LocalPlayers } from "./local_players.ts";
export { menuControls } from "./menu_focus.ts";

/** Connects the keyboard and gamepads to the game, and notices when the screen is touched. */
export function listenForInput(game: InputTarget): void {
  listenToKeyboard(game);
  listenToGamepads(game);
  addEventListener("pointerdown", (event) => {
    if (event.pointerType === "touch") game.usingTouch.value = true;
    delete document.documentElement.dataset.gamepad;
  });
}

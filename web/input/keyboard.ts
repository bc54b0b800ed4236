/** Turns key events into fish controls and menu navigation. */
import { type Button, maskOf } from "../../engine/protocol/mod.ts";
import { bindingOf } from "../settings/mod.ts";
import type { InputTarget } from "./input_target.ts";
import { type FocusDirection, moveFocus } from "./menu_focus.ts";

const ARROWS: Readonly<Record<string, FocusDirection>> = {
  ArrowLeft: "left",
  ArrowRight: "right",
  ArrowUp: "up",
  ArrowDown: "down",
};
const FIRST_PLAYER_DIRECTIONS: Partial<Record<Button, FocusDirection>> = {
  left: "left",
  right: "right",
  jump: "up",
  down: "down",
};

/** Starts listening. All keys are released when the page loses the focus. */
export function listenToKeyboard(game: InputTarget): void {
  const down = new Set<string>();
  const report = (): void => {
    const held = [...down].map((code) => bindingOf(game.settings.value.bindings, code));
    for (const set of [0, 1]) {
      game.localPlayers.setButtons(
        `keys${set}`,
        maskOf(...held.flatMap((key) => key?.set === set ? [key.button] : [])),
      );
    }
  };
  const releaseAll = (): void => {
    down.clear();
    report();
  };

  addEventListener("keydown", (event) => {
    // macOS sends no keyup events while Command is held.
    if (event.metaKey) return releaseAll();
    if (event.ctrlKey || event.altKey || event.isComposing) return;
    game.usingTouch.value = false;
    if (!isTextField(event.target)) down.add(event.code);
    report();
    if (handleKeyDown(game, event)) event.preventDefault();
  });
  addEventListener("keyup", (event) => {
    down.delete(event.code);
    report();
  });
  addEventListener("blur", releaseAll);
  document.addEventListener("visibilitychange", releaseAll);
}

/** Does what a key means on the current screen, and returns whether the key was handled. */
function handleKeyDown(game: InputTarget, event: KeyboardEvent): boolean {
  const confirms = event.key === "Enter" || event.key === " ";
  // A key that is still held from the previous screen should not press anything on this one.
  if (event.repeat && (confirms || event.key === "Escape") && !isTextField(event.target)) return true;
  if (event.key === "Escape") {
    game.back("keys0");
    return true;
  }
  const binding = bindingOf(game.settings.value.bindings, event.code);
  const screen = game.screen.value;
  if (screen === "title") {
    const ordinary = event.key.length === 1 || /^(Enter|Backspace|Dead|Arrow.*)$/.test(event.key);
    if (!ordinary || event.repeat || (confirms && event.target instanceof HTMLButtonElement)) return false;
    game.enter("play", "keys0");
    return true;
  }
  if (isTextField(event.target)) return leaveTextField(event.target, event.key);
  // Only a set's fire key joins, so that a lone player who tries the arrows does not end up with two fish.
  const joins = binding?.button === "fire" && !event.repeat;
  if (joins && (screen === "play" || (screen === "lobby" && !confirms))) game.addPlayer(`keys${binding.set}`);
  if (screen === "play") {
    if (event.key === "Enter" && !binding && game.onlyBotsLeft.value) game.startRound();
    return binding !== null;
  }
  const direction = ARROWS[event.key] ?? (binding?.set === 0 && !confirms && FIRST_PLAYER_DIRECTIONS[binding.button]);
  if (direction && moveFocus(direction)) game.sound.play("move");
  return Boolean(direction);
}

/** In a text field, the arrows move the caret until it reaches an end, and then move the focus. */
function leaveTextField(field: HTMLInputElement, key: string): boolean {
  const direction = key === "Enter" ? "down" : ARROWS[key];
  if (direction === "left" && field.selectionEnd !== 0) return false;
  if (direction === "right" && field.selectionStart !== field.value.length) return false;
  return direction !== undefined && moveFocus(direction);
}

function isTextField(target: EventTarget | null): target is HTMLInputElement {
  return target instanceof HTMLInputElement && target.type === "text";
}

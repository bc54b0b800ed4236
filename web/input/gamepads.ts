/** Polls gamepads, and turns their buttons and sticks into fish controls and menu navigation. */
import { type Button, BUTTONS, maskOf } from "../../engine/protocol/mod.ts";
import type { InputTarget } from "./input_target.ts";
import type { InputDevice } from "./local_players.ts";
import { moveFocus, pressFocused } from "./menu_focus.ts";

/** Gamepad buttons raise no events. A timer, unlike an animation frame, still sees a quick tap when drawing is slow. */
const POLL_MS = 8;
const STICK_THRESHOLD = 0.5;

/** The buttons of the standard mapping, in its order. */
const PAD_BUTTONS = "A B X Y LB RB LT RT select start LS RS up down left right".split(" ");

const FISH_BUTTONS: Readonly<Record<Button, readonly string[]>> = {
  left: ["left"],
  right: ["right"],
  down: ["down"],
  jump: ["A"],
  fire: ["X", "RT"],
  grab: ["B", "Y"],
  slide: ["LB", "RB", "LT"],
};

/** Starts polling. Gamepads count only while the page has the focus. */
export function listenToGamepads(game: InputTarget): void {
  const previous = new Map<number, ReadonlySet<string>>();
  setInterval(() => {
    // A page that is not served from localhost or over HTTPS may have no gamepad API.
    const pads = document.hasFocus() ? [...navigator.getGamepads?.() ?? []] : [];
    for (const index of new Set([...pads.keys(), ...previous.keys()])) {
      const held = heldOn(pads[index]);
      const pressed = [...held].filter((name) => !previous.get(index)?.has(name));
      if (pressed.length === 0 && held.size === (previous.get(index)?.size ?? 0)) continue;
      previous.set(index, held);
      const buttons = BUTTONS.filter((button) => FISH_BUTTONS[button].some((name) => held.has(name)));
      game.localPlayers.setButtons(`pad${index}`, maskOf(...buttons));
      for (const name of pressed) handlePress(game, `pad${index}`, name);
    }
  }, POLL_MS);
}

function heldOn(pad: Gamepad | null | undefined): ReadonlySet<string> {
  const held = new Set(PAD_BUTTONS.filter((_, index) => pad?.buttons[index]?.pressed));
  const [x = 0, y = 0] = pad?.axes ?? [];
  if (Math.abs(x) > STICK_THRESHOLD) held.add(x < 0 ? "left" : "right");
  // The stick must point more vertically than sideways, so that running does not crouch by accident.
  if (Math.abs(y) > Math.max(STICK_THRESHOLD, Math.abs(x))) held.add(y < 0 ? "up" : "down");
  return held;
}

function handlePress(game: InputTarget, pad: InputDevice, name: string): void {
  const screen = game.screen.value;
  const starts = name === "A" || name === "X" || name === "start";
  game.usingTouch.value = false;
  // Browsers hide the focus ring after a mouse click, and do not know that a gamepad has taken over.
  document.documentElement.dataset.gamepad = "";
  if (screen === "title") {
    if (starts) game.enter("play", pad);
    else if (name === "B" || name === "select") game.enter("lobby", pad);
  } else if (starts && (screen === "play" || screen === "lobby") && !game.localPlayers.has(pad)) {
    game.addPlayer(pad);
  } else if (screen === "play") {
    if (name === "start") game.open("pause");
  } else if (name === "left" || name === "right" || name === "up" || name === "down") {
    if (moveFocus(name)) game.sound.play("move");
  } else if (name === "A") {
    pressFocused();
  } else if (name === "start" && (screen === "lobby" || screen === "results")) {
    game.startRound();
  } else if (name === "B" || name === "start") {
    game.back(pad);
  }
}

import { type Button, BUTTONS } from "../../engine/protocol/mod.ts";

/** One player's keys. They are `KeyboardEvent.code`s, which name places on the keyboard, whatever its layout. */
type KeySet = Readonly<Record<Button, string>>;

/** The keys of the two players who can share a keyboard. No key is in it twice. */
export type KeyBindings = readonly [KeySet, KeySet];

export const DEFAULT_BINDINGS: KeyBindings = [
  { left: "KeyA", right: "KeyD", down: "KeyS", jump: "KeyW", fire: "KeyF", grab: "KeyE", slide: "KeyQ" },
  {
    left: "ArrowLeft",
    right: "ArrowRight",
    down: "ArrowDown",
    jump: "ArrowUp",
    fire: "KeyL",
    grab: "KeyK",
    slide: "KeyJ",
  },
];

/** Keys that the menus, the browser or the system need. */
const RESERVED = /^(|Unidentified|Escape|Tab|CapsLock|ContextMenu|F\d+|(Control|Alt|Meta)(Left|Right))$/;

export function isBindable(code: string): boolean {
  return !RESERVED.test(code);
}

/** Gives a button a key. The button that had that key, if any, gets the old one, so none is left without. */
export function rebind(bindings: KeyBindings, set: number, button: Button, code: string): KeyBindings {
  const old = bindings[set][button];
  const swap = (keys: KeySet): KeySet =>
    Object.fromEntries(
      BUTTONS.map((name) => [name, keys[name] === old ? code : keys[name] === code ? old : keys[name]]),
    ) as KeySet;
  return [swap(bindings[0]), swap(bindings[1])];
}

/** Whose key this is and what it does. Space is a second jump key for the first set until it is given another job. */
export function bindingOf(bindings: KeyBindings, code: string): { set: number; button: Button } | null {
  for (const [set, keys] of bindings.entries()) {
    const button = BUTTONS.find((name) => keys[name] === code);
    if (button) return { set, button };
  }
  return code === "Space" ? { set: 0, button: "jump" } : null;
}

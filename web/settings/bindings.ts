/** Key bindings: the defaults, which keys may be bound, and rebinding and looking up a key. */
import { type Button, BUTTONS } from "../../engine/protocol/mod.ts";

/** One player's keys, as `KeyboardEvent.code`s, which name physical positions whatever the keyboard's layout. */
type KeySet = Readonly<Record<Button, string>>;

/** The keys of the two players who can share a keyboard. No key appears twice. */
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

/**
 * Gives a key to each button that has none, such as one that a later release added. It gets its default key or, if the
 * player has bound that to something else, another of the default keys that is free.
 */
export function completeBindings(stored: readonly Partial<KeySet>[]): KeyBindings {
  let bindings = DEFAULT_BINDINGS;
  for (const set of DEFAULT_BINDINGS.keys()) {
    for (const button of BUTTONS) {
      bindings = rebind(bindings, set, button, stored[set]?.[button] ?? bindings[set][button]);
    }
  }
  return bindings;
}

/** Binds a key to a button. If another button had that key, the two swap keys, so that none is left unbound. */
export function rebind(bindings: KeyBindings, set: number, button: Button, code: string): KeyBindings {
  const old = bindings[set][button];
  const swap = (keys: KeySet): KeySet =>
    Object.fromEntries(
      BUTTONS.map((name) => [name, keys[name] === old ? code : keys[name] === code ? old : keys[name]]),
    ) as KeySet;
  return [swap(bindings[0]), swap(bindings[1])];
}

/**
 * Finds the key set and button that a key is bound to. If Space is unbound, it is a second jump key for the first set.
 */
export function bindingOf(bindings: KeyBindings, code: string): { set: number; button: Button } | null {
  for (const [set, keys] of bindings.entries()) {
    const button = BUTTONS.find((name) => keys[name] === code);
    if (button) return { set, button };
  }
  return code === "Space" ? { set: 0, button: "jump" } : null;
}

/** Turns a `KeyboardEvent.code` into the label that is printed on that key. */
import { signal } from "@preact/signals";

// deno-fmt-ignore
const SYMBOLS: Readonly<Record<string, string>> = {
  ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", Comma: ",", Period: ".", Slash: "/", Semicolon: ";",
  Quote: "'", Backquote: "`", Backslash: "\\", BracketLeft: "[", BracketRight: "]", Minus: "-", Equal: "=",
  ShiftLeft: "L Shift", ShiftRight: "R Shift",
};

interface NavigatorWithKeyboard {
  readonly keyboard?: { getLayoutMap(): Promise<ReadonlyMap<string, string>> };
}

/** Uses the player's keyboard layout where the browser exposes it, and otherwise QWERTY. */
export class KeyLabels {
  readonly #layout = signal<ReadonlyMap<string, string>>(new Map());

  constructor() {
    (navigator as NavigatorWithKeyboard).keyboard?.getLayoutMap().then(
      (layout) => this.#layout.value = layout,
      () => {},
    );
  }

  of(code: string): string {
    return this.#layout.value.get(code)?.trim().toUpperCase() || SYMBOLS[code] ||
      code.replace(/^(Key|Digit)/, "").replace(/^Numpad/, "Num ");
  }
}

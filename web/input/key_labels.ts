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

/** What is printed on each key: by the player's own layout where the browser tells it, and otherwise by QWERTY. */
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

/**
 * The game's shared colours and typeface, the colours that players choose from, and functions to convert and mix
 * colours.
 */

/** The colour of every outline. */
export const OUTLINE_COLOR = "#1b1433";

/** The colour of eyes, teeth and highlights. */
export const CREAM = "#fff4dc";

/** The typeface of text that is painted into the scene. */
export const TYPEFACE =
  `"Fredoka Variable", ui-rounded, "Arial Rounded MT Bold", "Trebuchet MS", system-ui, sans-serif`;

/** The colours of one player's fish. */
export interface PlayerColor {
  readonly name: string;
  /** The main colour, which also identifies the player in menus. */
  readonly css: string;
  readonly shade: string;
  readonly belly: string;
  readonly fin: string;
}

/** The colours that players choose from. The first four differ the most, in lightness as well as hue. */
export const PLAYER_COLORS: readonly PlayerColor[] = [
  { name: "Orange", css: "#ff8a3d", shade: "#dd552c", belly: "#ffe2ad", fin: "#ffc93c" },
  { name: "Lime", css: "#9be04a", shade: "#55ab3e", belly: "#f4fbbd", fin: "#ffe45c" },
  { name: "Pink", css: "#ff7eb6", shade: "#d44a96", belly: "#ffe0e2", fin: "#b878ff" },
  { name: "Gold", css: "#ffd53e", shade: "#e8961f", belly: "#fff6cf", fin: "#ff7a45" },
  { name: "Violet", css: "#ab82ff", shade: "#7550d6", belly: "#ecdcff", fin: "#ff8fc6" },
  { name: "Red", css: "#f5484a", shade: "#b52a4c", belly: "#ffd2b8", fin: "#ff9d4d" },
  { name: "Aqua", css: "#5cf0dc", shade: "#23aeb4", belly: "#e6fff2", fin: "#ffd66b" },
  { name: "Pearl", css: "#f3f0fa", shade: "#aeaad4", belly: "#ffe3d6", fin: "#ff6b6b" },
];

/** Returns the entry at `index`, wrapping around at the end of the list. */
export function cycle<T>(list: readonly T[], index: number): T {
  return list[Math.abs(Math.trunc(index)) % list.length || 0];
}

/** The colour that lies `amount` of the way from one `#rrggbb` colour to another. */
export function mix(from: string, to: string, amount: number): string {
  const channel = (at: number): string => {
    const [a, b] = [from, to].map((color) => parseInt(color.slice(at, at + 2), 16));
    return Math.round(a + (b - a) * amount).toString(16).padStart(2, "0");
  };
  return `#${channel(1)}${channel(3)}${channel(5)}`;
}

/** A `#rrggbb` colour with an opacity from 0 to 1. */
export function withAlpha(color: string, alpha: number): string {
  return color + Math.round(alpha * 255).toString(16).padStart(2, "0");
}

/** A `#rrggbb` colour as the number `0xrrggbb`. */
export function colorNumber(css: string): number {
  return parseInt(css.slice(1), 16);
}

/** The number `0xrrggbb` as a `#rrggbb` colour. */
export function cssColor(color: number): string {
  return `#${color.toString(16).padStart(6, "0")}`;
}

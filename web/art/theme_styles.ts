/** The colours and materials of each map theme. */
import type { DecorationKind, Theme } from "../../engine/map/mod.ts";

/** A colour and the colour of its shadow. */
export type ShadedColor = readonly [base: string, shade: string];

/** The colours and materials of one theme. */
export interface ThemeStyle {
  readonly theme: Theme;
  /** The water at the top, middle and bottom of the screen. */
  readonly water: readonly [string, string, string];
  /** The colour of shafts of light and drifting specks. */
  readonly light: string;
  /** The colour of solid ground near its surface. */
  readonly rock: string;
  /** The colour of solid ground deep inside. */
  readonly core: string;
  readonly material: "boulders" | "planks";
  /** The colour of the sand, moss or decking on top of floors. */
  readonly topsoil: ShadedColor;
  readonly platform: "shelf" | "girder" | "logs" | "bones";
  readonly weed: ShadedColor;
  /** The bright colours of corals, flowers and starfish. */
  readonly accents: readonly ShadedColor[];
  /** The kinds of decoration to generate for a map that has none of its own. */
  readonly defaultDecorations: readonly DecorationKind[];
}

/** The style of each theme. */
export const THEME_STYLES: Readonly<Record<Theme, ThemeStyle>> = {
  reef: {
    theme: "reef",
    water: ["#4fd0d2", "#1784b0", "#0e4585"],
    light: "#e6fff0",
    rock: "#8570b4",
    core: "#2b2456",
    material: "boulders",
    topsoil: ["#ffe6a8", "#e8b878"],
    platform: "shelf",
    weed: ["#3fc79a", "#22968a"],
    accents: [["#f2799c", "#c4518f"], ["#f5a25e", "#d1705a"], ["#b28cf0", "#8262cc"]],
    defaultDecorations: ["coral", "kelp", "anemone", "coral", "kelp"],
  },
  wreck: {
    theme: "wreck",
    water: ["#55bbd6", "#2270a4", "#132f63"],
    light: "#d8fbff",
    rock: "#9a6448",
    core: "#2d1f38",
    material: "planks",
    topsoil: ["#e6b877", "#b9824f"],
    platform: "girder",
    weed: ["#62ad7c", "#3b7f6c"],
    accents: [["#dd7f62", "#a8544f"], ["#6fc4b8", "#45929b"], ["#d9b15f", "#a97c4a"]],
    defaultDecorations: ["kelp", "barrel", "kelp", "anemone", "rock"],
  },
  kelp: {
    theme: "kelp",
    water: ["#62cfa8", "#178a88", "#0a4258"],
    light: "#faffc4",
    rock: "#6b84a0",
    core: "#1b2c45",
    material: "boulders",
    topsoil: ["#b3dc5c", "#6eb04c"],
    platform: "logs",
    weed: ["#7fbf50", "#468f4c"],
    accents: [["#f0a04f", "#c96f45"], ["#e8788a", "#b45078"], ["#e6d267", "#b5a04a"]],
    defaultDecorations: ["kelp", "kelp", "anemone", "kelp", "rock"],
  },
  abyss: {
    theme: "abyss",
    water: ["#3c55b8", "#2a358c", "#1d1d5e"],
    light: "#8ff4ff",
    rock: "#6c5cb0",
    core: "#130f30",
    material: "boulders",
    topsoil: ["#74ecdf", "#35aec0"],
    platform: "bones",
    weed: ["#4f8fdc", "#3d5cb8"],
    accents: [["#e673dc", "#a548c0"], ["#63d6f0", "#3d8fd6"], ["#a587ff", "#7055d6"]],
    defaultDecorations: ["crystal", "anemone", "kelp", "crystal", "coral"],
  },
};

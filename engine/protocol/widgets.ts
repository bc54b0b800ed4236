/** The types of the widgets (text, bars, images and buttons) that mods show on screen, as frames carry them. */
import type { AssetId } from "./frame.ts";

/** The places on the screen at which mods can show widgets, row by row. */
export const ANCHORS = [
  "topLeft",
  "top",
  "topRight",
  "left",
  "center",
  "right",
  "bottomLeft",
  "bottom",
  "bottomRight",
] as const;

/** One tree of widgets, and where and to whom it is shown. */
export interface PanelView {
  /** The id of the mod that shows it. */
  readonly mod: string;
  readonly anchor: (typeof ANCHORS)[number];
  /** The only seat that sees it, or null for everybody. */
  readonly seat: number | null;
  readonly root: WidgetView;
}

/** One widget. Its `id` stays the same for its life, and is never reused in a round. */
export type WidgetView = TextView | BarView | ImageView | ButtonView | GroupView;

/** Text, shown after the name of the player in seat `player` if that is set. */
export interface TextView {
  readonly kind: "text";
  readonly id: number;
  readonly text: string;
  readonly size: "normal" | "small" | "large";
  readonly color: number;
  readonly player: number | null;
}

/** A bar that is filled from 0 to 1, in the colour of the seat `player` if there is one. */
export interface BarView {
  readonly kind: "bar";
  readonly id: number;
  readonly fill: number;
  readonly label: string;
  readonly width: number;
  readonly color: number;
  readonly player: number | null;
}

/** A mod's image or, without one, the face of the seat `player`. */
export interface ImageView {
  readonly kind: "image";
  readonly id: number;
  readonly image: AssetId | "";
  readonly label: string;
  readonly width: number;
  readonly height: number;
  readonly player: number | null;
}

/** An on-screen button. */
export interface ButtonView {
  readonly kind: "button";
  readonly id: number;
  readonly label: string;
  readonly icon: AssetId | "";
  readonly disabled: boolean;
}

/** Widgets side by side, or one below another. */
export interface GroupView {
  readonly kind: "row" | "column";
  readonly id: number;
  readonly gap: number;
  readonly align: "center" | "start" | "end";
  readonly panel: boolean;
  readonly children: readonly WidgetView[];
}

/** A seat's press of the button with the id `widget`. Like the held buttons, it is an input of one tick. */
export interface WidgetPress {
  readonly seat: number;
  readonly widget: number;
}

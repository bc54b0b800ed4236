/**
 * The columns of each kind of record in version 1 of the frame format. Replays are stored in this format, so any change
 * here needs a new version beside this one.
 */
import { type Effect, type FishView, POSES, type RoundView, type SpriteView } from "../frame.ts";
import { angle, choice, decimal, flag, smooth, text, whole, wholeOrNull } from "./columns.ts";
import { type WireColumns, WireLayout } from "./layout.ts";
import type { WidgetRow } from "./widget_rows.ts";

/** A frame's tick and round. */
export type HeadRow = RoundView & { readonly tick: number };

/** A fish as a flat record. `item` is "" when it holds nothing. */
export type FishRow = Omit<FishView, "holding"> & { readonly item: string; readonly ammo: number | null };

/** The maximum length of each list. These are well above what a match produces, and limit what a decoder allocates. */
export const MAX_ENTRIES = { fish: 256, sprites: 16_384, widgets: 4096, effects: 1024 } as const;

const seat = whole(MAX_ENTRIES.fish - 1);
const seatOrNull = wholeOrNull(MAX_ENTRIES.fish - 1);
const pixels = decimal(10);
const thousandths = decimal(1000);
const fraction = decimal(200, 0, 1);
const color = whole(0xffffff);
const counter = whole(0xffffffff);

export const HEAD = new WireLayout<HeadRow>({
  tick: smooth(whole(2 ** 48)),
  countdown: smooth(decimal(1200, 0)),
  phase: choice("countdown", "playing", "over"),
  winner: seatOrNull,
});

export const FISH = new WireLayout<FishRow>({
  x: smooth(pixels),
  y: smooth(pixels),
  seat,
  facing: choice(1, -1),
  pose: choice(...POSES),
  shielded: flag(),
  lives: counter,
  kills: counter,
  item: text(),
  ammo: wholeOrNull(0xffffffff),
});

export const SPRITE = new WireLayout<SpriteView>({
  x: smooth(pixels),
  y: smooth(pixels),
  rotation: smooth(angle()),
  id: whole(),
  image: text(),
  scaleX: thousandths,
  scaleY: thousandths,
  width: pixels,
  height: pixels,
  frames: counter,
  frame: counter,
  tint: color,
  alpha: fraction,
  layer: choice("middle", "back", "front"),
  role: choice("plain", "pickup", "held"),
  seat: seatOrNull,
}, sameSteadyFields);

function sameSteadyFields(a: SpriteView, b: SpriteView): boolean {
  return a.id === b.id && a.image === b.image && a.scaleX === b.scaleX && a.scaleY === b.scaleY &&
    a.width === b.width && a.height === b.height && a.frames === b.frames && a.frame === b.frame &&
    a.tint === b.tint && a.alpha === b.alpha && a.layer === b.layer && a.role === b.role && a.seat === b.seat;
}

export const WIDGET = new WireLayout<WidgetRow>({
  id: whole(),
  depth: whole(64),
  mod: text(),
  anchor: choice("topLeft", "top", "topRight", "left", "center", "right", "bottomLeft", "bottom", "bottomRight"),
  seat: seatOrNull,
  kind: choice("text", "bar", "image", "button", "row", "column"),
  words: text(),
  image: text(),
  size: choice("normal", "small", "large"),
  color,
  player: seatOrNull,
  fill: decimal(1000, 0, 1),
  width: pixels,
  height: pixels,
  disabled: flag(),
  gap: pixels,
  align: choice("center", "start", "end"),
  panel: flag(),
});

const EFFECT_COLUMNS: { [E in Effect as E["kind"]]: WireColumns<Omit<E, "kind">> } = {
  fish: { seat, action: choice("jump", "land", "slide", "pickUp", "throw", "empty", "respawn") },
  particles: {
    shape: choice("bubble", "spark", "smoke", "shard", "ring"),
    x: pixels,
    y: pixels,
    count: whole(1024),
    color,
    size: pixels,
    speed: pixels,
    direction: angle(),
    spread: thousandths,
    gravity: pixels,
    seconds: thousandths,
  },
  sound: {
    file: text(),
    wave: choice("sine", "triangle", "square", "sawtooth", "noise"),
    pitch: decimal(100, 0),
    endPitch: decimal(100, 0),
    seconds: thousandths,
    volume: fraction,
  },
  shake: { strength: pixels, seconds: thousandths },
  kill: { seat, by: seatOrNull, weapon: text(), x: pixels, y: pixels },
  warning: { item: text(), by: seat },
};

/** An effect is encoded as the index of its kind in this list, followed by its fields. */
export const EFFECTS: readonly { readonly kind: string; readonly layout: WireLayout<object> }[] = Object
  .entries(EFFECT_COLUMNS).map(([kind, columns]) => ({ kind, layout: new WireLayout<object>(columns) }));

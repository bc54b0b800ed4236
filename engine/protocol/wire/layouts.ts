// Version 1 of the wire. Replays are stored in it, so a change to anything here needs a new version beside this one.
import type { Effect, FishView, RoundView, SpriteView } from "../frame.ts";
import { angle, choice, decimal, flag, smooth, text, whole, wholeOrNull } from "./columns.ts";
import { type Columns, Layout } from "./layout.ts";
import type { WidgetRow } from "./widget_rows.ts";

/** A frame's tick and round. */
export type HeadRow = RoundView & { readonly tick: number };

/** A fish with nothing nested. `item` is empty when its hands are. */
export type FishRow = Omit<FishView, "holding"> & { readonly item: string; readonly ammo: number | null };

/** The most entries of each list. They are well above what a match makes, and bound what a decoder allocates. */
export const MOST = { fish: 256, sprites: 16_384, widgets: 4096, effects: 1024 } as const;

const seat = whole(MOST.fish - 1);
const seatOrNull = wholeOrNull(MOST.fish - 1);
const pixels = decimal(10);
const fine = decimal(1000);
const share = decimal(200, 0, 1);
const color = whole(0xffffff);
const tally = whole(0xffffffff);

export const HEAD = new Layout<HeadRow>({
  tick: smooth(whole(2 ** 48)),
  countdown: smooth(decimal(1200, 0)),
  phase: choice("countdown", "playing", "over"),
  winner: seatOrNull,
});

export const FISH = new Layout<FishRow>({
  x: smooth(pixels),
  y: smooth(pixels),
  seat,
  facing: choice(1, -1),
  pose: choice("idle", "run", "jump", "fall", "float", "crouch", "slide", "dead", "gone"),
  shielded: flag(),
  lives: tally,
  kills: tally,
  item: text(),
  ammo: wholeOrNull(0xffffffff),
});

export const SPRITE = new Layout<SpriteView>({
  x: smooth(pixels),
  y: smooth(pixels),
  rotation: smooth(angle()),
  id: whole(),
  image: text(),
  scaleX: fine,
  scaleY: fine,
  width: pixels,
  height: pixels,
  frames: tally,
  frame: tally,
  tint: color,
  alpha: share,
  layer: choice("middle", "back", "front"),
  role: choice("plain", "pickup", "held"),
  seat: seatOrNull,
}, looksAlike);

function looksAlike(a: SpriteView, b: SpriteView): boolean {
  return a.id === b.id && a.image === b.image && a.scaleX === b.scaleX && a.scaleY === b.scaleY &&
    a.width === b.width && a.height === b.height && a.frames === b.frames && a.frame === b.frame &&
    a.tint === b.tint && a.alpha === b.alpha && a.layer === b.layer && a.role === b.role && a.seat === b.seat;
}

export const WIDGET = new Layout<WidgetRow>({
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

const EFFECT_COLUMNS: { [E in Effect as E["kind"]]: Columns<Omit<E, "kind">> } = {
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
    spread: fine,
    gravity: pixels,
    seconds: fine,
  },
  sound: {
    file: text(),
    wave: choice("sine", "triangle", "square", "sawtooth", "noise"),
    pitch: decimal(100, 0),
    endPitch: decimal(100, 0),
    seconds: fine,
    volume: share,
  },
  shake: { strength: pixels, seconds: fine },
  kill: { seat, by: seatOrNull, weapon: text(), x: pixels, y: pixels },
  warning: { item: text(), by: seat },
};

/** An effect travels as the place of its kind in this list, and then its fields. */
export const EFFECTS: readonly { readonly kind: string; readonly layout: Layout<object> }[] = Object
  .entries(EFFECT_COLUMNS).map(([kind, columns]) => ({ kind, layout: new Layout<object>(columns) }));

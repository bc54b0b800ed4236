/** Sample and randomly generated frames for the encoding's tests, and a comparison that allows for its rounding. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  type Effect,
  type FishView,
  type Frame,
  type PanelView,
  POSES,
  type SpriteView,
  type WidgetView,
} from "../../../../engine/protocol/frame.ts";
import { ANCHORS } from "../../../../engine/protocol/widgets.ts";

export function sprite(id: number, changes: Partial<SpriteView> = {}): SpriteView {
  return {
    id,
    image: "reef:crab.svg",
    x: 0,
    y: 0,
    rotation: 0,
    scaleX: 1,
    scaleY: 1,
    width: 0,
    height: 0,
    frames: 1,
    frame: 0,
    tint: 0xffffff,
    alpha: 1,
    layer: "middle",
    role: "plain",
    seat: null,
    ...changes,
  };
}

export function frame(tick: number, changes: Partial<Frame> = {}): Frame {
  const round = { phase: "playing", countdown: 0, winner: null } as const;
  return { tick, round, fish: [], sprites: [], effects: [], ...changes };
}

/** The allowed error by field name: half a step of the coarsest column with that name. Other numbers must be exact. */
const TOLERANCES: Record<string, number> = {
  ...Object.fromEntries(
    ["x", "y", "width", "height", "size", "speed", "gravity", "strength", "gap"].map((n) => [n, 0.05]),
  ),
  ...Object.fromEntries(["scaleX", "scaleY", "seconds", "spread", "fill", "countdown"].map((name) => [name, 0.0005])),
  ...{ alpha: 0.0025, volume: 0.0025, pitch: 0.005, endPitch: 0.005 },
};

/** Asserts that two values differ only by the wire's rounding. */
export function assertEqualAfterRounding(actual: unknown, expected: unknown, name = "") {
  if (typeof expected === "number" && typeof actual === "number") {
    const turns = name === "rotation" || name === "direction";
    const error = turns ? Math.atan2(Math.sin(actual - expected), Math.cos(actual - expected)) : actual - expected;
    const tolerance = turns ? Math.PI / 4096 : TOLERANCES[name] ?? 0;
    if (Math.abs(error) <= tolerance * 1.00001) return;
  }
  if (typeof expected !== "object" || !expected || typeof actual !== "object" || !actual) {
    return assert.equal(actual, expected, `${name}: ${actual} is not ${expected}`);
  }
  assert.deepEqual(Object.keys(actual).sort(), Object.keys(expected).sort());
  for (const [key, value] of Object.entries(expected)) assertEqualAfterRounding(Reflect.get(actual, key), value, key);
}

const real = (min: number, max: number) =>
  fc.oneof(fc.double({ min, max, noNaN: true }), fc.nat(999_983).map((n) => min + (max - min) * n / 999_983));
const of = fc.constantFrom;
const coordinate = fc.oneof(real(0, 100), real(-1e6, 1e6));
const angle = real(-2 * Math.PI, 2 * Math.PI);
const seat = fc.nat(7);
const seatOrNull = fc.option(seat);
const color = fc.nat(0xffffff);
const id = fc.oneof({ weight: 8, arbitrary: fc.nat(12) }, fc.maxSafeNat(), of(Number.MAX_SAFE_INTEGER));
const text = fc.oneof(of("", "a:b.svg", "\ud800"), fc.string(), fc.string({ unit: "binary" }));

const sprites = fc.record<SpriteView>({
  ...{
    id,
    image: text,
    x: coordinate,
    y: coordinate,
    rotation: angle,
    scaleX: real(-256, 256),
    scaleY: real(-256, 256),
  },
  ...{ width: real(0, 8192), height: real(0, 8192), frames: fc.nat(0xffff), frame: fc.nat(0xffff), tint: color },
  alpha: real(0, 1),
  layer: of("back", "middle", "front"),
  role: of("plain", "pickup", "held"),
  seat: seatOrNull,
});

const fish = fc.record<Omit<FishView, "seat">>({
  ...{ x: coordinate, y: coordinate, shielded: fc.boolean(), lives: fc.nat(0xffff), kills: fc.nat(0xffff) },
  facing: of(-1, 1),
  pose: of(...POSES),
  holding: fc.option(fc.record({ item: fc.string({ minLength: 1 }), ammo: fc.option(fc.nat()) })),
});

const effects: fc.Arbitrary<Effect> = fc.oneof(
  fc.record({ kind: of("fish"), seat, action: of("jump", "land", "slide", "pickUp", "throw", "empty", "respawn") }),
  fc.record({ kind: of("kill"), seat, by: seatOrNull, weapon: text, x: coordinate, y: coordinate }),
  fc.record({ kind: of("warning"), item: text, by: seat }),
  fc.record({ kind: of("shake"), strength: real(0, 32), seconds: real(0, 5) }),
  fc.record({
    kind: of("sound"),
    wave: of("sine", "triangle", "square", "sawtooth", "noise"),
    ...{ file: text, pitch: real(20, 12_000), endPitch: real(20, 12_000), seconds: real(0, 5), volume: real(0, 1) },
  }),
  fc.record({
    kind: of("particles"),
    shape: of("bubble", "spark", "smoke", "shard", "ring"),
    ...{ x: coordinate, y: coordinate, count: fc.nat(64), color, size: real(0, 1200), speed: real(-4000, 4000) },
    ...{ direction: angle, spread: real(0, 7), gravity: real(-8000, 8000), seconds: real(0, 5) },
  }),
);

const { widget } = fc.letrec<{ widget: WidgetView }>((tie) => ({
  widget: fc.oneof(
    { maxDepth: 3 },
    fc.record({ kind: of("text"), id, text: text, size: of("normal", "small", "large"), color, player: seatOrNull }),
    fc.record({ kind: of("bar"), id, fill: real(0, 1), label: text, width: real(0, 320), color, player: seatOrNull }),
    fc.record({
      kind: of("image"),
      id,
      image: text,
      label: text,
      width: coordinate,
      height: coordinate,
      player: seatOrNull,
    }),
    fc.record({ kind: of("button"), id, label: text, icon: text, disabled: fc.boolean() }),
    fc.record({
      kind: of("row", "column"),
      align: of("center", "start", "end"),
      ...{ id, gap: real(0, 64), panel: fc.boolean(), children: fc.array(tie("widget"), { maxLength: 3 }) },
    }),
  ),
}));

const panels = fc.record<PanelView>({ mod: text, anchor: of(...ANCHORS), seat: seatOrNull, root: widget });

const frames: fc.Arbitrary<Frame> = fc.record({
  tick: fc.nat(),
  round: fc.record({ phase: of("countdown", "playing", "over"), countdown: real(0, 600), winner: seatOrNull }),
  fish: fc.array(fish, { maxLength: 4 }).map((all) => all.map((each, seat) => ({ ...each, seat }))),
  sprites: fc.array(sprites),
  effects: fc.array(effects, { maxLength: 4 }),
  widgets: fc.array(panels, { minLength: 1, maxLength: 2 }),
}, { requiredKeys: ["tick", "round", "fish", "sprites", "effects"] });

/** Runs of frames in which sprites drift, stand still and change places, between frames that have nothing in common. */
export const frameSequences: fc.Arbitrary<Frame[]> = fc.array(fc.tuple(frames, fc.nat(5), real(-40, 40)), {
  minLength: 1,
  maxLength: 4,
})
  .map((runs) =>
    runs.flatMap(([first, length, speed]) =>
      Array.from({ length: length + 1 }, (_, age) => {
        const moved = first.sprites.map((each, i) =>
          i % 3 ? { ...each, x: each.x + Math.round(speed * i) * age, rotation: each.rotation + speed * age } : each
        );
        return { ...first, tick: first.tick + age, sprites: age === 4 ? moved.reverse().slice(1) : moved };
      })
    )
  );

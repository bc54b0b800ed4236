/** The SDK's components and events for sprites, animation, particles, sound and camera shake. None affects play. */
import { type ComponentType, defineComponent, defineEvent, type EventType, type Field, field } from "../../ecs/mod.ts";
import { Transform } from "../../physics/components.ts";

/**
 * Draws an image at the entity's position, rotated and scaled with it.
 *
 * @example
 * ```ts
 * commands.spawn(Transform({ x: 100, y: 50 }), Sprite({ image: "anchor.svg", width: 48, layer: "front" }));
 * ```
 */
export const Sprite: ComponentType<{
  /** The path of an image in the mod's folder. */
  image: Field<string>;
  /**
   * With `height`, the size of one frame in pixels. 0 uses the image's own size, or keeps its proportions if the other
   * is set.
   */
  width: Field<number>;
  height: Field<number>;
  /** The image is a strip of this many frames, side by side. */
  frames: Field<number, Uint16Array>;
  /** The frame to show, from 0. */
  frame: Field<number, Uint16Array>;
  flipX: Field<boolean>;
  /** With `offsetY`, the position of the image's centre relative to the entity. */
  offsetX: Field<number>;
  offsetY: Field<number>;
  /** A colour to multiply the image by, as in `0xffc93c`. */
  tint: Field<number, Uint32Array>;
  /** From 0 (invisible) to 1 (opaque). */
  alpha: Field<number>;
  /** `"back"` is behind the terrain, `"middle"` between terrain and fish, and `"front"` over the fish. */
  layer: Field<"back" | "middle" | "front">;
  /** Within a layer, a higher order is drawn on top. */
  order: Field<number>;
}, true> = defineComponent({
  id: "01MA8GGWT8HD22ATXP4MRQ1SWW",
  name: "Sprite",
  fields: {
    image: field.asset(),
    width: field.f64(0),
    height: field.f64(0),
    frames: field.u16(1),
    frame: field.u16(0),
    flipX: field.bool(false),
    offsetX: field.f64(0),
    offsetY: field.f64(0),
    tint: field.u32(0xffffff),
    alpha: field.f64(1),
    layer: field.enum(["back", "middle", "front"], "middle"),
    order: field.f64(0),
  },
  requires: [Transform],
});

/**
 * Plays the frames of the entity's `Sprite`. Insert it again to restart.
 *
 * @example
 * ```ts
 * commands.entity(entity).insert(Sprite({ image: "flame.svg", frames: 4 }), Animation({ fps: 12 }));
 * ```
 */
export const Animation: ComponentType<{
  /** Frames a second. */
  fps: Field<number>;
  /** The first frame. */
  from: Field<number, Uint16Array>;
  /** The last frame, where -1 is the end of the strip. If it is below `from`, the animation plays backwards. */
  to: Field<number, Int32Array>;
  /** `"loop"` repeats, `"once"` stops on `to`, and `"bounce"` plays forwards and backwards in turn. */
  mode: Field<"bounce" | "loop" | "once">;
  /** The seconds that it has played for. */
  elapsed: Field<number>;
}, true> = defineComponent({
  id: "01MA8GGWT8NB2YGSEFGWEYZ67C",
  name: "Animation",
  fields: {
    fps: field.f64(10),
    from: field.u16(0),
    to: field.i32(-1),
    mode: field.enum(["loop", "once", "bounce"]),
    elapsed: field.f64(0),
  },
  requires: [Sprite],
});

const PARTICLES: ParticleFields = {
  shape: field.enum(["bubble", "spark", "smoke", "shard", "ring"]),
  x: field.f64(0),
  y: field.f64(0),
  count: field.f64(8),
  color: field.u32(0xffffff),
  size: field.f64(6),
  speed: field.f64(100),
  direction: field.f64(0),
  spread: field.f64(2 * Math.PI),
  gravity: field.f64(0),
  seconds: field.f64(0.6),
};

/**
 * The look and motion of particles.
 * @internal
 */
type ParticleFields = {
  shape: Field<"bubble" | "spark" | "smoke" | "shard" | "ring", Uint8Array>;
  x: Field<number, Float64Array>;
  y: Field<number, Float64Array>;
  count: Field<number, Float64Array>;
  /** As in `0xffc93c`. */
  color: Field<number, Uint32Array>;
  /** The diameter of a particle, or the final diameter of a ring. */
  size: Field<number, Float64Array>;
  /** In pixels a second. */
  speed: Field<number, Float64Array>;
  /** Particles fly out in a fan of `spread` radians around this angle. */
  direction: Field<number, Float64Array>;
  spread: Field<number, Float64Array>;
  /** Downward acceleration, in pixels a second squared. A negative value makes them rise. */
  gravity: Field<number, Float64Array>;
  /** How long each particle lasts. */
  seconds: Field<number, Float64Array>;
};

/**
 * Trigger this for one burst of particles. If you trigger it on an entity, `x`, `y` and `direction` are relative to
 * that entity.
 *
 * @example
 * ```ts
 * commands.trigger(Particles({ x: 300, y: 400, shape: "spark", color: 0xffc93c, count: 12, speed: 200 }));
 * ```
 */
export const Particles: EventType<ParticleFields> = defineEvent({
  id: "01MA8GGWT8JZ8DJMKEV2PBFF1R",
  name: "Particles",
  fields: PARTICLES,
});

/**
 * Emits a burst of particles each `every` seconds. Its `x`, `y` and `direction` rotate and mirror with the entity.
 *
 * @example
 * ```ts
 * commands.entity(entity).insert(Emitter({ shape: "bubble", x: -16, every: 0.05 }));
 * ```
 */
export const Emitter: ComponentType<ParticleFields & { every: Field<number> }, true> = defineComponent({
  id: "01MA8GGWT876BFAFZFMQ6TV03S",
  name: "Emitter",
  fields: { ...PARTICLES, count: field.f64(1), every: field.f64(0.1) },
  requires: [Transform],
});

/**
 * Trigger this to play a sound `file`, or else a synthesised tone that glides from `pitch` to `endPitch`.
 *
 * @example
 * ```ts
 * commands.trigger(Sound({ wave: "triangle", pitch: 900, endPitch: 120, seconds: 0.3 }));
 * ```
 */
export const Sound: EventType<{
  /** The path of a sound in the mod's folder. If empty, a tone is played. */
  file: Field<string>;
  wave: Field<"sine" | "triangle" | "square" | "sawtooth" | "noise">;
  /** In hertz. */
  pitch: Field<number>;
  /** In hertz. 0 keeps the pitch constant. */
  endPitch: Field<number>;
  /** The length of the tone. */
  seconds: Field<number>;
  /** From 0 to 1. */
  volume: Field<number>;
}> = defineEvent({
  id: "01MA8GGWT8NWPHK4V8A006GYT1",
  name: "Sound",
  fields: {
    file: field.asset(),
    wave: field.enum(["sine", "triangle", "square", "sawtooth", "noise"]),
    pitch: field.f64(440),
    endPitch: field.f64(0),
    seconds: field.f64(0.2),
    volume: field.f64(0.6),
  },
});

/**
 * Trigger this to shake the camera by up to `strength` pixels, for `seconds`.
 *
 * @example
 * ```ts
 * commands.trigger(Shake({ strength: 6, seconds: 0.3 }));
 * ```
 */
export const Shake: EventType<{ strength: Field<number>; seconds: Field<number> }> = defineEvent({
  id: "01MA8GGWT8JPR3KNCC987SCFCP",
  name: "Shake",
  fields: { strength: field.f64(6), seconds: field.f64(0.1) },
});

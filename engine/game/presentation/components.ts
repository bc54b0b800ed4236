import { type ComponentType, defineComponent, defineEvent, type EventType, type Field, field } from "../../ecs/mod.ts";
import { Transform } from "../../physics/components.ts";

/** Draws an image at its entity, turned and scaled with it. */
export const Sprite: ComponentType<{
  image: Field<string>;
  /** The size of one frame. 0 takes it from the image, keeping its shape if the other is given. */
  width: Field<number>;
  height: Field<number>;
  /** The image is a strip of this many frames, side by side. */
  frames: Field<number, Uint16Array>;
  frame: Field<number, Uint16Array>;
  flipX: Field<boolean>;
  /** Where the image's centre is, from the entity's. */
  offsetX: Field<number>;
  offsetY: Field<number>;
  tint: Field<number, Uint32Array>;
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

/** Plays the frames of a `Sprite`. Insert it again to restart. */
export const Animation: ComponentType<{
  fps: Field<number>;
  from: Field<number, Uint16Array>;
  /** -1 is the strip's last frame. Below `from`, it plays backwards. */
  to: Field<number, Int32Array>;
  /** `"once"` stays on `to`, and `"bounce"` goes there and back. */
  mode: Field<"bounce" | "loop" | "once">;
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
  color: Field<number, Uint32Array>;
  /** The diameter of a particle, or the final diameter of a ring. */
  size: Field<number, Float64Array>;
  speed: Field<number, Float64Array>;
  /** They are thrown in a fan of `spread` radians around `direction`. */
  direction: Field<number, Float64Array>;
  spread: Field<number, Float64Array>;
  gravity: Field<number, Float64Array>;
  seconds: Field<number, Float64Array>;
};

/** Trigger this for one burst of particles. Aimed at an entity, it is placed as that entity's `Emitter` would be. */
export const Particles: EventType<ParticleFields> = defineEvent({
  id: "01MA8GGWT8JZ8DJMKEV2PBFF1R",
  name: "Particles",
  fields: PARTICLES,
});

/** Gives off particles `every` so many seconds. Its `x`, `y` and `direction` turn and mirror with its entity. */
export const Emitter: ComponentType<ParticleFields & { every: Field<number> }, true> = defineComponent({
  id: "01MA8GGWT876BFAFZFMQ6TV03S",
  name: "Emitter",
  fields: { ...PARTICLES, count: field.f64(1), every: field.f64(0.1) },
  requires: [Transform],
});

/** Trigger this to play a `file`, or else a tone that glides from `pitch` to `endPitch` (Hz; 0 holds the pitch). */
export const Sound: EventType<{
  file: Field<string>;
  wave: Field<"sine" | "triangle" | "square" | "sawtooth" | "noise">;
  pitch: Field<number>;
  endPitch: Field<number>;
  seconds: Field<number>;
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

/** Trigger this to shake the camera by up to `strength` pixels. */
export const Shake: EventType<{ strength: Field<number>; seconds: Field<number> }> = defineEvent({
  id: "01MA8GGWT8JPR3KNCC987SCFCP",
  name: "Shake",
  fields: { strength: field.f64(6), seconds: field.f64(0.1) },
});

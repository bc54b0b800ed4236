/** The SDK's components and events for sprites, animation, particles, sound and camera shake. None affects play. */
import { type ComponentType, defineComponent, defineEvent, type EventType, field } from "../../ecs/mod.ts";
import { Transform } from "../../physics/components.ts";
import type { GameFields } from "../field_types.ts";

/**
 * Draws an image at the entity's position, rotated and scaled with it.
 *
 * @example
 * ```ts
 * commands.spawn(Transform({ x: 100, y: 50 }), Sprite({ image: "anchor.svg", width: 48, layer: "front" }));
 * ```
 */
export const Sprite: ComponentType<GameFields["Sprite"], true> = defineComponent({
  id: "01MA8GGWT8HD22ATXP4MRQ1SWW",
  name: "Sprite",
  fields: {
    /** The path of an image in the mod's folder. */
    image: field.asset(),
    /**
     * With `height`, the size of one frame in pixels. 0 uses the image's own size, or keeps its proportions if the other
     * is set.
     */
    width: field.f64(0),
    height: field.f64(0),
    /** The image is a strip of this many frames, side by side. */
    frames: field.u16(1),
    /** The frame to show, from 0. */
    frame: field.u16(0),
    flipX: field.bool(false),
    /** With `offsetY`, the position of the image's centre relative to the entity. */
    offsetX: field.f64(0),
    offsetY: field.f64(0),
    /** A colour to multiply the image by, as in `0xffc93c`. */
    tint: field.u32(0xffffff),
    /** From 0 (invisible) to 1 (opaque). */
    alpha: field.f64(1),
    /** `"back"` is behind the terrain, `"middle"` between terrain and fish, and `"front"` over the fish. */
    layer: field.enum(["back", "middle", "front"], "middle"),
    /** Within a layer, a higher order is drawn on top. */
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
export const Animation: ComponentType<GameFields["Animation"], true> = defineComponent({
  id: "01MA8GGWT8NB2YGSEFGWEYZ67C",
  name: "Animation",
  fields: {
    /** Frames a second. */
    fps: field.f64(10),
    /** The first frame. */
    from: field.u16(0),
    /** The last frame, where -1 is the end of the strip. If it is below `from`, the animation plays backwards. */
    to: field.i32(-1),
    /** `"loop"` repeats, `"once"` stops on `to`, and `"bounce"` plays forwards and backwards in turn. */
    mode: field.enum(["loop", "once", "bounce"]),
    /** The seconds that it has played for. */
    elapsed: field.f64(0),
  },
  requires: [Sprite],
});

const PARTICLE_FIELDS = {
  shape: field.enum(["bubble", "spark", "smoke", "shard", "ring"]),
  x: field.f64(0),
  y: field.f64(0),
  count: field.f64(8),
  /** As in `0xffc93c`. */
  color: field.u32(0xffffff),
  /** The diameter of a particle, or the final diameter of a ring. */
  size: field.f64(6),
  /** In pixels a second. */
  speed: field.f64(100),
  /** Particles fly out in a fan of `spread` radians around this angle. */
  direction: field.f64(0),
  spread: field.f64(2 * Math.PI),
  /** Downward acceleration, in pixels a second squared. A negative value makes them rise. */
  gravity: field.f64(0),
  /** How long each particle lasts. */
  seconds: field.f64(0.6),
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
export const Particles: EventType<GameFields["Particles"]> = defineEvent({
  id: "01MA8GGWT8JZ8DJMKEV2PBFF1R",
  name: "Particles",
  fields: PARTICLE_FIELDS,
});

/**
 * Emits a burst of particles each `every` seconds. Its `x`, `y` and `direction` rotate and mirror with the entity.
 *
 * @example
 * ```ts
 * commands.entity(entity).insert(Emitter({ shape: "bubble", x: -16, every: 0.05 }));
 * ```
 */
export const Emitter: ComponentType<GameFields["Emitter"], true> = defineComponent({
  id: "01MA8GGWT876BFAFZFMQ6TV03S",
  name: "Emitter",
  fields: { ...PARTICLE_FIELDS, count: field.f64(1), every: field.f64(0.1) },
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
export const Sound: EventType<GameFields["Sound"]> = defineEvent({
  id: "01MA8GGWT8NWPHK4V8A006GYT1",
  name: "Sound",
  fields: {
    /** The path of a sound in the mod's folder. If empty, a tone is played. */
    file: field.asset(),
    wave: field.enum(["sine", "triangle", "square", "sawtooth", "noise"]),
    /** In hertz. */
    pitch: field.f64(440),
    /** In hertz. 0 keeps the pitch constant. */
    endPitch: field.f64(0),
    /** The length of the tone. */
    seconds: field.f64(0.2),
    /** From 0 to 1. */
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
export const Shake: EventType<GameFields["Shake"]> = defineEvent({
  id: "01MA8GGWT8JPR3KNCC987SCFCP",
  name: "Shake",
  fields: { strength: field.f64(6), seconds: field.f64(0.1) },
});

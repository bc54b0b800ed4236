/** The particle system: spawns, moves and draws bubbles, sparks, smoke and the other particle shapes. */
import type { ParticlesEffect } from "../../engine/protocol/frame.ts";
import type { Atlas } from "./atlas.ts";
import { clamp, uniformTransform } from "./interpolation.ts";
import { SpriteBatch } from "./sprite_batch.ts";

const MAX_PARTICLES = 900;
const MAX_BURST_COUNT = 120;
const MAX_SIZE = 1024;
const MAX_LIFE_SECONDS = 10;

/** The shapes that mods can ask for, and two that only the scene uses, for a fish's death. */
export type ParticleShape = ParticlesEffect["shape"] | "impact" | "ghost";

/** A burst of particles. */
export interface Burst extends Omit<ParticlesEffect, "kind" | "shape"> {
  readonly shape: ParticleShape;
}

interface ShapeBehaviour {
  /** How quickly the water slows the particle, as an exponential rate per second. */
  readonly drag: number;
  readonly spin: number;
  /** How much particles of one burst differ in size, speed and life. */
  readonly variance: number;
  /** The particle's relative size and its opacity, at an `age` that runs from 0 to 1 over its life. */
  size(age: number): number;
  alpha(age: number): number;
}

const BEHAVIOURS: Record<ParticleShape, ShapeBehaviour> = {
  bubble: { drag: 2, spin: 0, variance: 0.6, size: (age) => 0.7 + age * 0.4, alpha: (age) => (1 - age) * 4 },
  spark: { drag: 2.5, spin: 7, variance: 0.5, size: (age) => 1.5 * (1 - age * age), alpha: () => 1 },
  smoke: {
    drag: 3,
    spin: 1.2,
    variance: 0.5,
    size: (age) => Math.min(0.55 + age * 3, 1.15, (1 - age) * 1.9 + 0.25),
    alpha: (age) => Math.min(0.78, (1 - age) * 2.5),
  },
  shard: { drag: 0.8, spin: 12, variance: 0.5, size: (age) => Math.min(1.1, (1 - age) * 4), alpha: () => 1 },
  ring: { drag: 0, spin: 0, variance: 0, size: (age) => 1 - (1 - age) ** 3 * 0.85, alpha: (age) => (1 - age) * 1.6 },
  impact: { drag: 0, spin: 2, variance: 0, size: (age) => Math.min(0.6 + age * 2, (1 - age) * 2.2), alpha: () => 1 },
  ghost: {
    drag: 0,
    spin: 0,
    variance: 0,
    size: (age) => Math.min(1, age * 6),
    alpha: (age) => Math.min(0.8, (1 - age) * 2),
  },
};

interface Particle {
  readonly burst: Burst;
  readonly size: number;
  readonly life: number;
  readonly spin: number;
  x: number;
  y: number;
  speedX: number;
  speedY: number;
  age: number;
}

/** All live particles, drawn as one sprite batch. */
export class Particles extends SpriteBatch {
  readonly #atlas: Atlas;
  #live: Particle[] = [];

  constructor(atlas: Atlas) {
    super();
    this.#atlas = atlas;
  }

  /** Spawns a burst of particles, or as many of them as the limits allow. */
  burst(burst: Burst): void {
    const behaviour = BEHAVIOURS[burst.shape];
    const varied = (value: number): number => value * (1 + (Math.random() - 0.6) * behaviour.variance);
    const count = Math.min(
      burst.count,
      burst.shape === "ring" ? 4 : MAX_BURST_COUNT,
      MAX_PARTICLES - this.#live.length,
    );
    for (let index = 0; index < count; index++) {
      const angle = burst.direction + ((index + Math.random()) / count - 0.5) * burst.spread;
      const speed = burst.shape === "ring" ? 0 : varied(varied(burst.speed));
      this.#live.push({
        burst,
        size: clamp(varied(burst.size), 0, MAX_SIZE) * (burst.shape === "ring" ? 1 - index * 0.2 : 1),
        life: clamp(varied(burst.seconds), 0.02, MAX_LIFE_SECONDS),
        spin: (Math.random() * 2 - 1) * behaviour.spin,
        x: burst.x,
        y: burst.y,
        speedX: Math.cos(angle) * speed,
        speedY: Math.sin(angle) * speed,
        age: 0,
      });
    }
  }

  /** Draws the particles before moving them, so that each is seen at least once however low the frame rate. */
  update(seconds: number): void {
    for (const particle of this.#live) {
      const { shape, color, gravity } = particle.burst;
      const behaviour = BEHAVIOURS[shape];
      const texture = this.#atlas.sharedTexture(shape);
      const wobble = shape === "bubble" || shape === "ghost" ? Math.sin(particle.age * 9 + particle.size) * 3 : 0;
      const scale = particle.size * behaviour.size(particle.age) / texture.width;
      const rotation = particle.spin * (particle.age * particle.life + 0.3);
      this.add(
        texture,
        uniformTransform(particle.x + wobble, particle.y, scale, rotation, behaviour.alpha(particle.age)),
        color,
      );

      const kept = Math.exp(-behaviour.drag * seconds);
      particle.speedX *= kept;
      particle.speedY = particle.speedY * kept + gravity * seconds;
      particle.x += particle.speedX * seconds;
      particle.y += particle.speedY * seconds;
      particle.age += seconds / particle.life;
    }
    this.#live = this.#live.filter(({ age }) => age < 1);
    this.finish();
  }
}

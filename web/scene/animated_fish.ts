/** Draws one player's fish from its separate parts, and animates them using only the pose that each frame gives. */
import { Container, Sprite, type Texture } from "pixi.js";
import type { FishView, Pose } from "../../engine/protocol/frame.ts";
import { type FishPart, fishParts, PIVOT_HEIGHT, placeParts } from "../art/fish_parts.ts";
import { colorNumber, cycle, PLAYER_COLORS } from "../art/palette.ts";
import { faceOf, type FishAnimation, interpolatePostures, postureOf, widthScaleOf } from "../art/posture.ts";
import { SPECIES, type Species } from "../art/species/mod.ts";
import { type Atlas, setAtlasTexture } from "./atlas.ts";
import { lerp, smoothingFactor } from "./interpolation.ts";
import { burstsFor, type FishVisualEffect } from "./fish_particles.ts";
import type { Particles } from "./particles.ts";
import type { ScenePlayer } from "./scene_round.ts";

/** How much each effect stretches a fish (or squashes it, if negative) before it springs back. */
const STRETCH_IMPULSES: Partial<Record<FishVisualEffect, number>> = {
  jump: 0.16,
  land: -0.3,
  pickUp: 0.12,
  throw: -0.1,
  respawn: -0.6,
};

/** The particle effect that repeats while an animation plays, and its interval in seconds. */
const REPEATING_EFFECTS: Partial<Record<FishAnimation, [FishVisualEffect, number]>> = {
  idle: ["breathe", 2.7],
  run: ["step", 0.165],
  slide: ["skid", 0.03],
  float: ["paddle", 0.16],
  cheer: ["cheer", 0.26],
};

/** The sprites of one fish, in two containers so that a held item can be drawn between them. */
export class AnimatedFish {
  readonly body = new Container();
  /** The near arm and the shield, which are drawn over a held item. */
  readonly foreground = new Container();
  readonly #hand = new Container();
  readonly #shield: Sprite;
  readonly #sprites: Sprite[];
  readonly #textures: Record<FishPart, Texture>;
  readonly #species: Species;
  readonly #color: number;
  readonly #particles: Particles;
  #posture = postureOf("idle", 0);
  #pose: Pose = "gone";
  #time = Math.random() * 100;
  #facing = 1;
  #impulse = { size: 0, age: 0 };

  constructor(player: ScenePlayer, atlas: Atlas, particles: Particles) {
    const color = cycle(PLAYER_COLORS, player.color);
    this.#species = cycle(SPECIES, player.species);
    this.#color = colorNumber(color.css);
    this.#particles = particles;
    const baked = Object.entries(fishParts(this.#species, color))
      .map(([part, image]) => [part, atlas.texture(`${this.#species.name} ${color.name} ${part}`, image)]);
    this.#textures = Object.fromEntries(baked);
    this.#sprites = placeParts(this.#species, this.#posture, "calm")
      .map((_, index, all) => (index === all.length - 1 ? this.#hand : this.body).addChild(new Sprite()));
    this.#shield = atlas.sharedSprite("shield");
    this.foreground.addChild(this.#hand, this.#shield);
    this.body.visible = this.foreground.visible = false;
    this.body.pivot.y = this.#hand.pivot.y = -PIVOT_HEIGHT;
  }

  /** Plays the particles and the squash or stretch of an effect, at the position where it happened. */
  playEffect(effect: FishVisualEffect, at: Pick<FishView, "x" | "y" | "facing">): void {
    const size = STRETCH_IMPULSES[effect];
    if (size) this.#impulse = { size, age: 0 };
    this.#emit(effect, at);
  }

  /** Advances the animation by `seconds`. If `fish` is undefined, the fish is hidden. */
  update(fish: FishView | undefined, winner: boolean, seconds: number): void {
    const before = this.#pose;
    this.#pose = fish?.pose ?? "gone";
    this.body.visible = this.foreground.visible = this.#pose !== "gone";
    if (fish && before === "dead" && this.#pose !== "dead") {
      this.#emit("vanish", { x: this.body.x, y: this.body.y - 10, facing: fish.facing });
    }
    if (!fish || fish.pose === "gone") return;

    const animation = winner && fish.pose === "idle" ? "cheer" : fish.pose;
    const repeating = REPEATING_EFFECTS[animation];
    if (repeating && this.#time % repeating[1] + seconds >= repeating[1]) this.#emit(repeating[0], fish);
    this.#time += seconds;
    this.#impulse.age += seconds;
    const respawned = before === "gone" || (before === "dead" && animation !== "dead");
    const holding = fish.holding !== null;
    const follow = respawned ? 1 : smoothingFactor(seconds, animation === "dead" ? 0.1 : 0.03);
    this.#posture = interpolatePostures(this.#posture, postureOf(animation, this.#time, holding), follow);
    this.#facing = lerp(this.#facing, fish.facing, respawned ? 1 : smoothingFactor(seconds, 0.025));

    placeParts(this.#species, this.#posture, faceOf(animation, this.#time, holding)).forEach(
      ({ part, x, y, angle }, index) => {
        const sprite = this.#sprites[index];
        setAtlasTexture(sprite, this.#textures[part]);
        sprite.position.set(x, y);
        sprite.rotation = angle;
      },
    );
    this.#place(fish);
  }

  destroy(): void {
    this.body.destroy({ children: true });
    this.foreground.destroy({ children: true });
  }

  #place(fish: FishView): void {
    const { size, age } = this.#impulse;
    const stretch = this.#posture.stretch * (1 + size * Math.exp(-age * 11) * Math.cos(age * 22));
    // A fish narrows as it turns round, but never so much that it disappears.
    const facing = (Math.sign(this.#facing) || 1) * Math.max(0.55, Math.abs(this.#facing));
    const { lean, drop } = this.#posture;
    for (const group of [this.body, this.#hand]) {
      group.position.set(fish.x, fish.y + drop + PIVOT_HEIGHT * (1 - stretch) * Math.cos(lean));
      group.scale.set(facing * widthScaleOf(stretch), stretch);
      group.rotation = lean * this.#facing;
      group.tint = fish.pose === "dead" ? 0xdde2f4 : 0xffffff;
    }
    this.#shield.visible = fish.shielded;
    this.#shield.position.set(fish.x, fish.y - 4);
    this.#shield.scale.set(1 + Math.sin(this.#time * 8) * 0.035, 1 - Math.sin(this.#time * 8) * 0.035);
  }

  #emit(effect: FishVisualEffect, at: Pick<FishView, "x" | "y" | "facing">): void {
    for (const burst of burstsFor(effect, at, this.#color)) this.#particles.burst(burst);
  }
}

/** Draws everything in one round in depth order: scenery, mods' sprites, fish, particles and name tags. */
import { Container } from "pixi.js";
import type { FishEffect, FishView, Frame } from "../../engine/protocol/frame.ts";
import type { Area } from "../art/area.ts";
import type { Atlas } from "./atlas.ts";
import { clamp } from "./interpolation.ts";
import type { Viewport } from "./camera.ts";
import { AnimatedFish } from "./animated_fish.ts";
import type { SceneryRenderer } from "./scenery_renderer.ts";
import type { ModImages } from "./mod_images.ts";
import { Particles } from "./particles.ts";
import type { ScenePlayer } from "./scene_round.ts";
import { ScreenMarkers } from "./screen_markers.ts";
import { SpriteLayers } from "./sprite_layers.ts";
import type { FramePair } from "./jitter_buffer.ts";

const HAND_ACTIONS: readonly FishEffect["action"][] = ["pickUp", "throw", "empty"];

/** The data for one render of a round. */
interface RenderInput {
  readonly pair: FramePair | undefined;
  /**
   * The fish to draw, which prediction may have moved away from the frames. Held items, names and shields follow them.
   */
  readonly fish: readonly FishView[];
  /** The part of the map that fills the screen. */
  readonly view: Area;
  readonly viewport: Viewport;
  /** The seconds since the last render. */
  readonly seconds: number;
  /** The time in seconds for ambient animation. It stops when the user prefers reduced motion. */
  readonly time: number;
}

/** The display objects of one round. */
export class RoundRenderer extends Container {
  readonly #atlas: Atlas;
  readonly #scenery: SceneryRenderer;
  readonly #world = this.addChild(new Container({ isRenderGroup: true }));
  readonly #bodies = new Container({ isRenderGroup: true });
  readonly #foregrounds = new Container({ isRenderGroup: true });
  readonly #sprites: SpriteLayers;
  readonly #particles: Particles;
  readonly #markers: ScreenMarkers;
  #animatedFish: AnimatedFish[] = [];
  #view: Area | undefined;
  #fish: readonly FishView[] = [];

  /** The caller keeps ownership of `scenery`, because later rounds may reuse it. */
  constructor(scenery: SceneryRenderer, atlas: Atlas, images: ModImages) {
    super();
    this.#atlas = atlas;
    this.#scenery = scenery;
    this.#sprites = new SpriteLayers(atlas, images);
    this.#particles = new Particles(atlas);
    this.#markers = this.addChild(new ScreenMarkers(atlas));
    this.#world.addChild(
      scenery.back,
      this.#sprites.back,
      scenery.middle,
      this.#sprites.highlights,
      this.#sprites.middle,
      this.#bodies,
      this.#sprites.held,
      this.#foregrounds,
      this.#sprites.front,
      scenery.front,
      this.#particles,
    );
  }

  setPlayers(players: readonly ScenePlayer[]): void {
    for (const animated of this.#animatedFish) animated.destroy();
    this.#animatedFish = players.map((player) => new AnimatedFish(player, this.#atlas, this.#particles));
    for (const local of [false, true]) {
      for (const animated of this.#animatedFish.filter((_, seat) => players[seat].local === local)) {
        this.#bodies.addChild(animated.body);
        this.#foregrounds.addChild(animated.foreground);
      }
    }
    this.#markers.setPlayers(players);
  }

  /** Starts a frame's particle and fish effects. */
  playEffects(frame: Frame): void {
    for (const effect of frame.effects) {
      if (effect.kind === "particles") this.#particles.burst(effect);
      if (effect.kind === "fish" && frame.fish[effect.seat]) {
        // A predicted fish is drawn ahead of its frame, so effects at its hand use the position at which it was drawn.
        const drawn = HAND_ACTIONS.includes(effect.action) ? this.#fish[effect.seat] : undefined;
        this.#animatedFish[effect.seat]?.playEffect(effect.action, drawn ?? frame.fish[effect.seat]);
      }
      if (effect.kind === "kill") {
        const view = this.#view;
        const sunk = view && effect.weapon === "fall";
        const at = sunk ? { x: clamp(effect.x, view.left, view.right), y: Math.min(effect.y, view.bottom) } : effect;
        this.#animatedFish[effect.seat]?.playEffect(sunk ? "sink" : "die", { x: at.x, y: at.y, facing: 1 });
      }
    }
  }

  update({ pair, fish, view, viewport, seconds, time }: RenderInput): void {
    const zoom = viewport.width / (view.right - view.left);
    const winner = pair?.from.round.winner ?? null;
    this.#view = view;
    this.#fish = fish;
    this.#world.scale.set(zoom);
    this.#world.position.set(-view.left * zoom, -view.top * zoom);
    this.#scenery.update(view, time);
    this.#animatedFish.forEach((animated, seat) => animated.update(fish[seat], seat === winner, seconds));
    if (pair) this.#sprites.update(pair, fish, view, time);
    this.#particles.update(seconds);
    this.#markers.update({ fish, winner, incoming: this.#sprites.incoming.positions }, view, viewport, time, seconds);
  }

  override destroy(): void {
    this.#world.removeChild(this.#scenery.back, this.#scenery.middle, this.#scenery.front);
    super.destroy({ children: true });
  }
}

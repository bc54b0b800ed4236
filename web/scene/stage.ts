import { Container } from "pixi.js";
import type { FishEffect, FishView, Frame } from "../../engine/protocol/frame.ts";
import type { Area } from "../art/area.ts";
import type { Atlas } from "./atlas.ts";
import { clamp } from "./blend.ts";
import type { Viewport } from "./camera.ts";
import { FishActor } from "./fish_actor.ts";
import type { Landscape } from "./landscape.ts";
import type { ModImages } from "./mod_images.ts";
import { Particles } from "./particles.ts";
import type { ScenePlayer } from "./round.ts";
import { Signposts } from "./signposts.ts";
import { SpriteLayers } from "./sprite_layers.ts";
import type { Moment } from "./timeline.ts";

const BY_HAND: readonly FishEffect["action"][] = ["pickUp", "throw", "empty"];

/** All that goes into one picture of a round. */
interface Take {
  readonly moment: Moment | undefined;
  /** Where to draw the fish. These need not be the moment's own: held items, names and shields follow them. */
  readonly fish: readonly FishView[];
  /** The part of the map that fills the screen. */
  readonly view: Area;
  readonly viewport: Viewport;
  /** The seconds since the last picture. */
  readonly seconds: number;
  /** The clock of ambient motion, which stands still when motion is reduced. */
  readonly time: number;
}

/** Stacks up everything in one round, from the landscape to the names over the fish. */
export class Stage extends Container {
  readonly #atlas: Atlas;
  readonly #landscape: Landscape;
  readonly #world = this.addChild(new Container({ isRenderGroup: true }));
  readonly #bodies = new Container({ isRenderGroup: true });
  readonly #foregrounds = new Container({ isRenderGroup: true });
  readonly #sprites: SpriteLayers;
  readonly #particles: Particles;
  readonly #signposts: Signposts;
  #actors: FishActor[] = [];
  #view: Area | undefined;
  #fish: readonly FishView[] = [];

  /** The landscape is only borrowed, since it can outlast the round. */
  constructor(landscape: Landscape, atlas: Atlas, images: ModImages) {
    super();
    this.#atlas = atlas;
    this.#landscape = landscape;
    this.#sprites = new SpriteLayers(atlas, images);
    this.#particles = new Particles(atlas);
    this.#signposts = this.addChild(new Signposts(atlas));
    this.#world.addChild(
      landscape.back,
      this.#sprites.back,
      landscape.middle,
      this.#sprites.highlights,
      this.#sprites.middle,
      this.#bodies,
      this.#sprites.held,
      this.#foregrounds,
      this.#sprites.front,
      landscape.front,
      this.#particles,
    );
  }

  setPlayers(players: readonly ScenePlayer[]): void {
    for (const actor of this.#actors) actor.destroy();
    this.#actors = players.map((player) => new FishActor(player, this.#atlas, this.#particles));
    for (const local of [false, true]) {
      for (const actor of this.#actors.filter((_, seat) => players[seat].local === local)) {
        this.#bodies.addChild(actor.body);
        this.#foregrounds.addChild(actor.foreground);
      }
    }
    this.#signposts.setPlayers(players);
  }

  /** Starts the effects of a frame that take place in the water. */
  play(frame: Frame): void {
    for (const effect of frame.effects) {
      if (effect.kind === "particles") this.#particles.burst(effect);
      if (effect.kind === "fish" && frame.fish[effect.seat]) {
        // A predicted fish has run on since its frame, and its hand with it.
        const drawn = BY_HAND.includes(effect.action) ? this.#fish[effect.seat] : undefined;
        this.#actors[effect.seat]?.flourish(effect.action, drawn ?? frame.fish[effect.seat]);
      }
      if (effect.kind === "kill") {
        const view = this.#view;
        const sunk = view && effect.weapon === "fall";
        const at = sunk ? { x: clamp(effect.x, view.left, view.right), y: Math.min(effect.y, view.bottom) } : effect;
        this.#actors[effect.seat]?.flourish(sunk ? "sink" : "die", { x: at.x, y: at.y, facing: 1 });
      }
    }
  }

  update({ moment, fish, view, viewport, seconds, time }: Take): void {
    const zoom = viewport.width / (view.right - view.left);
    const winner = moment?.from.round.winner ?? null;
    this.#view = view;
    this.#fish = fish;
    this.#world.scale.set(zoom);
    this.#world.position.set(-view.left * zoom, -view.top * zoom);
    this.#landscape.update(view, time);
    this.#actors.forEach((actor, seat) => actor.update(fish[seat], seat === winner, seconds));
    if (moment) this.#sprites.update(moment, fish, view, time);
    this.#particles.update(seconds);
    this.#signposts.update({ fish, winner, looming: this.#sprites.lookout.looming }, view, viewport, time, seconds);
  }

  override destroy(): void {
    this.#world.removeChild(this.#landscape.back, this.#landscape.middle, this.#landscape.front);
    super.destroy({ children: true });
  }
}

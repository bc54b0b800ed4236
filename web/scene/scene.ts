/**
 * The scene, which draws the game on a canvas. It owns the render loop, the camera and the buffer of received frames. A
 * "frame" is one tick's data from the server, and a "render" is one image drawn on the canvas.
 */
import { Container } from "pixi.js";
import type { Theme } from "../../engine/map/mod.ts";
import type { AssetId, FishView, Frame } from "../../engine/protocol/frame.ts";
import type { Area } from "../art/area.ts";
import type { FrameAudio } from "../audio/mod.ts";
import type { PredictionOutput } from "../prediction/mod.ts";
import { clamp, interpolateFish, isAlive } from "./interpolation.ts";
import { Camera, type CameraView, fitCamera, type Insets, maxZoom, type Viewport, visibleArea } from "./camera.ts";
import { ModImages } from "./mod_images.ts";
import { type RendererInfo, startRenderer } from "./renderer.ts";
import type { ScenePlayer, SceneRound } from "./scene_round.ts";
import { menuRound, menuView } from "./menu_scenery.ts";
import { RoundRenderer } from "./round_renderer.ts";
import { type FramePair, JitterBuffer } from "./jitter_buffer.ts";
import { ArtCache } from "./art_cache.ts";
import { WarningGlow } from "./warning_glow.ts";

/** What a scene needs from the page. */
interface SceneOptions {
  /** Returns the URL of a mod's image. It is called again in each round. */
  readonly assetUrl: (id: AssetId) => string;
  /** Plays the sounds of each frame as it is shown. */
  readonly audio?: FrameAudio;
  /** Called once for each frame when it is shown, which is a little after it was pushed. */
  readonly onFrame?: (frame: Frame) => void;
  /** Called after each render, with the part of the map that is visible and, in a round, the tick that was drawn. */
  readonly onRender?: (view: Area, tick: number | undefined) => void;
  /**
   * Called once for each render, to replace local fish with predicted ones. The effects that it returns play at once.
   */
  readonly predict?: (fish: readonly FishView[], now: number) => PredictionOutput;
}

/** With reduced motion, the camera shows the whole map and stays still, unless that needs a lower zoom than this. */
const MIN_STATIC_ZOOM = 0.5;

/** On a screen with more pixels than this, the canvas has a lower resolution and is stretched. */
const MAX_CANVAS_PIXELS = 9e6;

/** Draws the game on a canvas that fills an element. */
export class Scene {
  /** Follows the system's preference. It turns off camera movement, screen shake and the backdrop's animation. */
  #reducedMotion: boolean;
  readonly #element: HTMLElement;
  readonly #options: SceneOptions;
  readonly #rendererInfo: RendererInfo;
  readonly #root = new Container();
  readonly #warning = this.#root.addChild(new WarningGlow());
  readonly #camera = new Camera();
  readonly #buffer = new JitterBuffer((frame, fresh) => this.#show(frame, fresh));
  readonly #destroyed = new AbortController();
  #insets: Insets = { top: 0, bottom: 0 };
  #theme: Theme = "reef";
  #round: SceneRound | undefined;
  #art: ArtCache | undefined;
  #images: ModImages;
  #roundRenderer: RoundRenderer | undefined;
  #time = 0;
  #drawnAt = 0;
  /** The match's time in milliseconds: it was `played` at the real time `since`, and runs at `speed`. */
  #matchClock = { speed: 1, since: 0, played: 0 };

  private constructor(element: HTMLElement, options: SceneOptions, rendererInfo: RendererInfo) {
    this.#element = element;
    this.#options = options;
    this.#rendererInfo = rendererInfo;
    this.#images = new ModImages(options.assetUrl);
    const { canvas } = rendererInfo.renderer;
    Object.assign(canvas.style, { display: "block", width: "100%", height: "100%", contain: "size" });
    canvas.addEventListener("webglcontextrestored", () => this.#discardArt());
    element.append(canvas);
    const preference = matchMedia("(prefers-reduced-motion: reduce)");
    this.#reducedMotion = preference.matches;
    preference.addEventListener("change", () => this.#reducedMotion = preference.matches, this.#destroyed);
    const loop = (now: number): void => {
      if (this.#destroyed.signal.aborted) return;
      requestAnimationFrame(loop);
      if (now - this.#drawnAt >= this.#minRenderInterval()) this.#draw(now);
    };
    requestAnimationFrame(loop);
  }

  /** Starts drawing the backdrop in an element. Rejects if the browser has no WebGL. */
  static async create(element: HTMLElement, options: SceneOptions): Promise<Scene> {
    return new Scene(element, options, await startRenderer());
  }

  /** Sets how fast frames are produced, as a multiple of the usual 60 a second, so that slow motion is smooth too. */
  setSpeed(speed: number): void {
    const since = performance.now();
    this.#matchClock = { speed, since, played: this.#matchTime(since) };
  }

  /** Starts to show a round. Pass its frames to `push`. */
  setRound(round: SceneRound): void {
    this.#clear();
    this.#round = round;
    this.#theme = round.scenery.theme;
    for (const id of [...round.items.map(({ icon }) => icon), ...round.images ?? []]) this.#images.get(id);
  }

  /** Changes who is playing, without disturbing the round. */
  setPlayers(players: readonly ScenePlayer[]): void {
    if (!this.#round) return;
    this.#round = { ...this.#round, players };
    this.#roundRenderer?.setPlayers(players);
  }

  /** Adds a frame of the round that has just arrived. */
  push(frame: Frame): void {
    if (this.#round) this.#buffer.push(frame, this.#matchTime(performance.now()));
  }

  /** Ends the round, and shows an empty sea bed. */
  showBackdrop(theme: Theme = "reef"): void {
    if (this.#round || theme !== this.#theme) this.#clear();
    this.#theme = theme;
  }

  /** Sets how much of the screen is covered, so that the camera keeps the fish in the uncovered part. */
  setInsets(insets: Insets): void {
    this.#insets = insets;
  }

  /** Stops drawing, and removes the canvas. */
  destroy(): void {
    this.#destroyed.abort();
    this.#clear();
    this.#discardArt();
    this.#root.destroy({ children: true });
    this.#rendererInfo.renderer.destroy({ removeView: true });
  }

  #clear(): void {
    this.#buffer.reset();
    this.#camera.reset();
    this.#roundRenderer?.destroy();
    this.#roundRenderer = this.#round = undefined;
    this.#images.clear();
  }

  #show(frame: Frame, fresh: boolean): void {
    if (fresh) this.#playEffects(frame);
    else this.#options.audio?.skip(frame);
    this.#options.onFrame?.(frame);
  }

  #playEffects(frame: Frame): void {
    this.#roundRenderer?.playEffects(frame);
    this.#options.audio?.play(frame);
    for (const effect of frame.effects) {
      if (effect.kind === "warning") this.#warning.start();
      if (this.#reducedMotion) continue;
      if (effect.kind === "shake") this.#camera.shake(effect.strength, effect.seconds);
      if (effect.kind === "kill") this.#camera.shake(6, 0.2);
    }
  }

  #matchTime(now: number): number {
    const { speed, since, played } = this.#matchClock;
    return played + (now - since) * speed;
  }

  #fishAt(pair: FramePair, now: number): readonly FishView[] {
    const interpolated = interpolateFish(pair);
    const { fish = interpolated, effects = [] } = this.#options.predict?.(interpolated, now) ?? {};
    if (effects.length > 0) {
      this.#roundRenderer?.playEffects({ ...pair.from, fish, effects });
      this.#options.audio?.play({ ...pair.from, effects });
    }
    return fish;
  }

  /**
   * The minimum milliseconds between renders. Behind the menus, the rate is lowered to save CPU where that barely
   * shows.
   */
  #minRenderInterval(): number {
    if (this.#round || !this.#roundRenderer) return 0;
    return this.#reducedMotion ? 250 : this.#rendererInfo.software ? 45 : 0;
  }

  #draw(now: number): void {
    const viewport = { width: this.#element.clientWidth, height: this.#element.clientHeight, insets: this.#insets };
    const seconds = clamp((now - this.#drawnAt) / 1000, 0, 1);
    this.#drawnAt = now;
    if (viewport.width === 0 || viewport.height === 0) return;
    if (!this.#reducedMotion) this.#time += seconds;
    const time = this.#time;
    const art = this.#resize(viewport);
    const roundRenderer = this.#roundRenderer ??= this.#createRoundRenderer(art);
    const pair = this.#buffer.advance(this.#matchTime(now));
    const fish = pair ? this.#fishAt(pair, now) : [];

    let [view, panX, panY] = [menuView(viewport), 0, 0];
    if (this.#round) {
      const { width, height } = this.#round.scenery;
      const camera = this.#camera.follow(this.#cameraGoal(this.#round, fish, viewport), seconds);
      view = visibleArea(camera, viewport);
      if (!this.#reducedMotion) [panX, panY] = [camera.x - width / 2, camera.y - height / 2];
    }
    roundRenderer.update({ pair, fish, view, viewport, seconds, time });
    art.backdrop(this.#theme).update(viewport, panX, panY, time);
    this.#warning.update(viewport, seconds, this.#reducedMotion);
    art.atlas.flush();
    this.#rendererInfo.renderer.render(this.#root);
    this.#options.onRender?.(view, pair?.from.tick);
  }

  #createRoundRenderer(art: ArtCache): RoundRenderer {
    const round = this.#round ?? menuRound(this.#theme);
    const roundRenderer = new RoundRenderer(art.scenery(round), art.atlas, this.#images);
    roundRenderer.setPlayers(round.players);
    this.#root.addChild(art.backdrop(this.#theme), roundRenderer, this.#warning);
    return roundRenderer;
  }

  #cameraGoal({ scenery, players }: SceneRound, fish: readonly FishView[], viewport: Viewport): CameraView {
    const whole = fitCamera([], scenery, viewport);
    if (this.#reducedMotion && whole.zoom >= MIN_STATIC_ZOOM) return whole;
    // A dead fish that will respawn stays a target, or the camera would swing away and back at every death.
    const targets = fish.filter((each) => isAlive(each) || each.lives > 0)
      .map(({ x, y, seat }) => ({ x, y, local: players[seat]?.local ?? false }));
    return fitCamera(targets, scenery, viewport);
  }

  /** Resizes the canvas to the viewport, and returns an art cache with the right level of detail for it. */
  #resize(viewport: Viewport): ArtCache {
    const { renderer, software } = this.#rendererInfo;
    const { width, height } = viewport;
    const resolution = Math.min(software ? 1 : 3, devicePixelRatio, Math.sqrt(MAX_CANVAS_PIXELS / (width * height)));
    // The renderer rounds its size to whole pixels of the canvas.
    const tolerance = Math.max(1, 1 / resolution);
    const resized = Math.abs(renderer.width - width) >= tolerance || Math.abs(renderer.height - height) >= tolerance;
    if (resized || renderer.resolution !== resolution) renderer.resize(width, height, resolution);
    const detail = clamp(Math.ceil(maxZoom(viewport) * resolution), 2, 3);
    if (this.#art?.atlas.detail === detail) return this.#art;
    this.#discardArt();
    return this.#art = new ArtCache(detail, this.#rendererInfo);
  }

  /** Destroys the baked art. The next render bakes it again. */
  #discardArt(): void {
    this.#roundRenderer?.destroy();
    this.#art?.destroy();
    this.#roundRenderer = this.#art = undefined;
  }
}

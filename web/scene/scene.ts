import { Container } from "pixi.js";
import type { Theme } from "../../engine/map/mod.ts";
import type { AssetId, FishView, Frame } from "../../engine/protocol/frame.ts";
import type { Area } from "../art/area.ts";
import type { Soundtrack } from "../audio/mod.ts";
import type { Foresight } from "../prediction/mod.ts";
import { blendFish, clamp, isAlive } from "./blend.ts";
import { Camera, closestZoom, compose, type Insets, type Shot, type Viewport, visibleArea } from "./camera.ts";
import { ModImages } from "./mod_images.ts";
import { type Output, startRenderer } from "./renderer.ts";
import type { ScenePlayer, SceneRound } from "./round.ts";
import { seaBed, seaBedView } from "./sea_bed.ts";
import { Stage } from "./stage.ts";
import { type Moment, Timeline } from "./timeline.ts";
import { Wardrobe } from "./wardrobe.ts";
import { WarningGlow } from "./warning_glow.ts";

/** What a scene needs from the page. */
interface SceneOptions {
  /** The URL of a mod's image. It is asked afresh each round. */
  readonly assetUrl: (id: AssetId) => string;
  /** Plays the sounds of each frame as it is shown. */
  readonly soundtrack?: Soundtrack;
  /** Called once for each frame, as it is shown: a little after it was pushed. */
  readonly onFrame?: (frame: Frame) => void;
  /** Called after each picture, with the part of the map that it shows and, in a round, its tick. */
  readonly onPicture?: (view: Area, tick: number | undefined) => void;
  /** Called once for each picture, to put some fish ahead of the frames. Its effects are played at once. */
  readonly foresee?: (fish: readonly FishView[], now: number) => Foresight;
}

/** With motion reduced, the camera stays on the whole map as long as that leaves the zoom above this. */
const STILL_ZOOM = 0.5;

/** On a screen with more pixels than this, the canvas is stretched. */
const MOST_PIXELS = 9e6;

/** Draws the game on a canvas that fills an element. */
export class Scene {
  /** Stills the camera, its shake and the backdrop. It follows the system's preference. */
  #reducedMotion: boolean;
  readonly #element: HTMLElement;
  readonly #options: SceneOptions;
  readonly #output: Output;
  readonly #root = new Container();
  readonly #warning = this.#root.addChild(new WarningGlow());
  readonly #camera = new Camera();
  readonly #timeline = new Timeline((frame, fresh) => this.#show(frame, fresh));
  readonly #ending = new AbortController();
  #insets: Insets = { top: 0, bottom: 0 };
  #theme: Theme = "reef";
  #round: SceneRound | undefined;
  #wardrobe: Wardrobe | undefined;
  #images: ModImages;
  #stage: Stage | undefined;
  #time = 0;
  #drawnAt = 0;
  /** The match's clock: it read `played` at the time `since`, and runs at `speed`. */
  #pace = { speed: 1, since: 0, played: 0 };

  private constructor(element: HTMLElement, options: SceneOptions, output: Output) {
    this.#element = element;
    this.#options = options;
    this.#output = output;
    this.#images = new ModImages(options.assetUrl);
    const { canvas } = output.renderer;
    Object.assign(canvas.style, { display: "block", width: "100%", height: "100%", contain: "size" });
    canvas.addEventListener("webglcontextrestored", () => this.#discardArt());
    element.append(canvas);
    const preference = matchMedia("(prefers-reduced-motion: reduce)");
    this.#reducedMotion = preference.matches;
    preference.addEventListener("change", () => this.#reducedMotion = preference.matches, this.#ending);
    const loop = (now: number): void => {
      if (this.#ending.signal.aborted) return;
      requestAnimationFrame(loop);
      if (now - this.#drawnAt >= this.#rest()) this.#draw(now);
    };
    requestAnimationFrame(loop);
  }

  /** Starts drawing the backdrop in an element. Rejects if the browser has no WebGL. */
  static async create(element: HTMLElement, options: SceneOptions): Promise<Scene> {
    return new Scene(element, options, await startRenderer());
  }

  /** Says how fast frames are made, as a share of the usual 60 a second, so that slow motion is smooth too. */
  setSpeed(speed: number): void {
    const since = performance.now();
    this.#pace = { speed, since, played: this.#matchTime(since) };
  }

  /** Shows a round, whose frames are to follow. */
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
    this.#stage?.setPlayers(players);
  }

  /** Takes a frame of the round as it arrives. */
  push(frame: Frame): void {
    if (this.#round) this.#timeline.push(frame, this.#matchTime(performance.now()));
  }

  /** Ends the round, and shows an empty sea bed. */
  showBackdrop(theme: Theme = "reef"): void {
    if (this.#round || theme !== this.#theme) this.#clear();
    this.#theme = theme;
  }

  /** Says how much of the screen is covered, so that the camera keeps the fish out from under it. */
  setInsets(insets: Insets): void {
    this.#insets = insets;
  }

  /** Stops drawing, and removes the canvas. */
  destroy(): void {
    this.#ending.abort();
    this.#clear();
    this.#discardArt();
    this.#root.destroy({ children: true });
    this.#output.renderer.destroy({ removeView: true });
  }

  #clear(): void {
    this.#timeline.reset();
    this.#camera.cut();
    this.#stage?.destroy();
    this.#stage = this.#round = undefined;
    this.#images.clear();
  }

  #show(frame: Frame, fresh: boolean): void {
    if (fresh) this.#play(frame);
    else this.#options.soundtrack?.skip(frame);
    this.#options.onFrame?.(frame);
  }

  #play(frame: Frame): void {
    this.#stage?.play(frame);
    this.#options.soundtrack?.play(frame);
    for (const effect of frame.effects) {
      if (effect.kind === "warning") this.#warning.start();
      if (this.#reducedMotion) continue;
      if (effect.kind === "shake") this.#camera.shake(effect.strength, effect.seconds);
      if (effect.kind === "kill") this.#camera.shake(6, 0.2);
    }
  }

  #matchTime(now: number): number {
    const { speed, since, played } = this.#pace;
    return played + (now - since) * speed;
  }

  #fishAt(moment: Moment, now: number): readonly FishView[] {
    const blended = blendFish(moment);
    const { fish = blended, effects = [] } = this.#options.foresee?.(blended, now) ?? {};
    if (effects.length > 0) {
      this.#stage?.play({ ...moment.from, fish, effects });
      this.#options.soundtrack?.play({ ...moment.from, effects });
    }
    return fish;
  }

  /** The milliseconds to leave between pictures. Behind the menus, the processor is spared where little is lost by it. */
  #rest(): number {
    if (this.#round || !this.#stage) return 0;
    return this.#reducedMotion ? 250 : this.#output.software ? 45 : 0;
  }

  #draw(now: number): void {
    const viewport = { width: this.#element.clientWidth, height: this.#element.clientHeight, insets: this.#insets };
    const seconds = clamp((now - this.#drawnAt) / 1000, 0, 1);
    this.#drawnAt = now;
    if (viewport.width === 0 || viewport.height === 0) return;
    if (!this.#reducedMotion) this.#time += seconds;
    const time = this.#time;
    const wardrobe = this.#fit(viewport);
    const stage = this.#stage ??= this.#setStage(wardrobe);
    const moment = this.#timeline.advance(this.#matchTime(now));
    const fish = moment ? this.#fishAt(moment, now) : [];

    let [view, panX, panY] = [seaBedView(viewport), 0, 0];
    if (this.#round) {
      const { width, height } = this.#round.scenery;
      const shot = this.#camera.follow(this.#compose(this.#round, fish, viewport), seconds);
      view = visibleArea(shot, viewport);
      if (!this.#reducedMotion) [panX, panY] = [shot.x - width / 2, shot.y - height / 2];
    }
    stage.update({ moment, fish, view, viewport, seconds, time });
    wardrobe.backdrop(this.#theme).update(viewport, panX, panY, time);
    this.#warning.update(viewport, seconds, this.#reducedMotion);
    wardrobe.atlas.flush();
    this.#output.renderer.render(this.#root);
    this.#options.onPicture?.(view, moment?.from.tick);
  }

  #setStage(wardrobe: Wardrobe): Stage {
    const round = this.#round ?? seaBed(this.#theme);
    const stage = new Stage(wardrobe.landscape(round), wardrobe.atlas, this.#images);
    stage.setPlayers(round.players);
    this.#root.addChild(wardrobe.backdrop(this.#theme), stage, this.#warning);
    return stage;
  }

  #compose({ scenery, players }: SceneRound, fish: readonly FishView[], viewport: Viewport): Shot {
    const whole = compose([], scenery, viewport);
    if (this.#reducedMotion && whole.zoom >= STILL_ZOOM) return whole;
    // A fish that is about to come back still counts, or the camera would swing away and back at every death.
    const subjects = fish.filter((each) => isAlive(each) || each.lives > 0)
      .map(({ x, y, seat }) => ({ x, y, local: players[seat]?.local ?? false }));
    return compose(subjects, scenery, viewport);
  }

  /** Sizes the canvas to the screen, and gives art that is baked finely enough for it. */
  #fit(viewport: Viewport): Wardrobe {
    const { renderer, software } = this.#output;
    const { width, height } = viewport;
    const resolution = Math.min(software ? 1 : 3, devicePixelRatio, Math.sqrt(MOST_PIXELS / (width * height)));
    // The renderer rounds its size to whole pixels of the canvas.
    const slack = Math.max(1, 1 / resolution);
    const resized = Math.abs(renderer.width - width) >= slack || Math.abs(renderer.height - height) >= slack;
    if (resized || renderer.resolution !== resolution) renderer.resize(width, height, resolution);
    const detail = clamp(Math.ceil(closestZoom(viewport) * resolution), 2, 3);
    if (this.#wardrobe?.atlas.detail === detail) return this.#wardrobe;
    this.#discardArt();
    return this.#wardrobe = new Wardrobe(detail, this.#output);
  }

  /** Lets go of all that is baked. The next picture bakes it again. */
  #discardArt(): void {
    this.#stage?.destroy();
    this.#wardrobe?.destroy();
    this.#stage = this.#wardrobe = undefined;
  }
}

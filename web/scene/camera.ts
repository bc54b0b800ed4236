/** The camera: chooses a position and zoom that keep the fish on screen, moves there smoothly, and shakes. */
import type { Area } from "../art/area.ts";
import { clamp, lerp, smoothingFactor } from "./interpolation.ts";

/** How much of the top and the bottom of the screen is covered by the HUD and controls, in CSS pixels. */
export interface Insets {
  readonly top: number;
  readonly bottom: number;
}

/** A width and a height. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The screen, in CSS pixels. */
export interface Viewport extends Size {
  readonly insets: Insets;
}

/** A position to keep in view. `local` targets take priority when not all of the targets fit. */
interface CameraTarget {
  readonly x: number;
  readonly y: number;
  readonly local: boolean;
}

/** The map position at the centre of the uncovered screen, and the zoom in CSS pixels per map pixel. */
export interface CameraView {
  readonly x: number;
  readonly y: number;
  readonly zoom: number;
}

/** The space to show around the targets, in map pixels. */
const MARGIN = { x: 190, y: 150 };

/** Below this zoom, a fish is too small to play. */
const MIN_PLAYABLE_ZOOM = 0.5;
/** Below this zoom, a fish is too small even to watch. */
const MIN_WATCHABLE_ZOOM = 0.25;

const MAX_SHAKE = 24;

/** The highest zoom for a screen size. It leaves room to see the largest weapons coming. */
export function maxZoom({ width, height }: Size): number {
  return Math.min(Math.sqrt(width * height / (920 * 520)), Math.min(width, height) / 480);
}

/** The part of the screen that the insets do not cover. It is always at least two fifths of the screen's height. */
export function uncoveredArea({ width, height, insets }: Viewport): Area {
  const share = Math.min(1, height * 0.6 / (insets.top + insets.bottom));
  return { left: 0, top: insets.top * share, right: width, bottom: height - insets.bottom * share };
}

function boxAround(targets: readonly CameraTarget[], limits: Area): Area {
  if (targets.length === 0) return limits;
  const xs = targets.map(({ x }) => clamp(x, limits.left, limits.right));
  const ys = targets.map(({ y }) => clamp(y, limits.top, limits.bottom));
  return {
    left: Math.max(limits.left, Math.min(...xs) - MARGIN.x),
    top: Math.max(limits.top, Math.min(...ys) - MARGIN.y),
    right: Math.min(limits.right, Math.max(...xs) + MARGIN.x),
    bottom: Math.min(limits.bottom, Math.max(...ys) + MARGIN.y),
  };
}

/** Returns the camera view that shows these targets, or the whole map if there are none. */
export function fitCamera(targets: readonly CameraTarget[], map: Size, viewport: Viewport): CameraView {
  const uncovered = uncoveredArea(viewport);
  const [width, height] = [uncovered.right - uncovered.left, uncovered.bottom - uncovered.top];
  const fit = (box: Area): number => Math.min(width / (box.right - box.left), height / (box.bottom - box.top));
  const limits = { left: -32, top: -64, right: map.width + 32, bottom: map.height + 16 };
  const everyone = boxAround(targets, limits);
  const locals = targets.filter(({ local }) => local);
  const needed = locals.length > 0 ? boxAround(locals, limits) : everyone;
  const minZoom = locals.length > 0 ? clamp(fit(needed), MIN_WATCHABLE_ZOOM, MIN_PLAYABLE_ZOOM) : MIN_WATCHABLE_ZOOM;
  const zoom = Math.min(maxZoom(viewport), Math.max(fit(everyone), minZoom));

  const centre = (low: "left" | "top", high: "right" | "bottom", half: number): number => {
    const between = (value: number, min: number, max: number): number =>
      min > max ? (min + max) / 2 : clamp(value, min, max);
    const showing = between((everyone[low] + everyone[high]) / 2, needed[high] - half, needed[low] + half);
    return between(showing, limits[low] + half, limits[high] - half);
  };
  return { x: centre("left", "right", width / zoom / 2), y: centre("top", "bottom", height / zoom / 2), zoom };
}

/** Returns the part of the map that a camera view shows on the whole screen, including under the insets. */
export function visibleArea({ x, y, zoom }: CameraView, viewport: Viewport): Area {
  const uncovered = uncoveredArea(viewport);
  const left = x - (uncovered.left + uncovered.right) / 2 / zoom;
  const top = y - (uncovered.top + uncovered.bottom) / 2 / zoom;
  return { left, top, right: left + viewport.width / zoom, bottom: top + viewport.height / zoom };
}

/** Moves smoothly towards a goal view, and adds screen shake. */
export class Camera {
  #view: CameraView | undefined;
  #shake = 0;
  /** How quickly the shake decays, in pixels a second. */
  #shakeDecay = 0;
  #time = 0;

  /** Stops any shake, and makes the next call of `follow` jump straight to its goal. */
  reset(): void {
    this.#view = undefined;
    this.#shake = 0;
  }

  /** Starts a shake, unless a stronger one is under way. */
  shake(strength: number, seconds: number): void {
    const capped = Math.min(strength, MAX_SHAKE);
    if (!(capped >= this.#shake && seconds > 0)) return;
    this.#shake = capped;
    this.#shakeDecay = capped / Math.min(seconds, 10);
  }

  /** Moves towards `goal` for `seconds`, and returns the view to draw. */
  follow(goal: CameraView, seconds: number): CameraView {
    const from = this.#view ?? goal;
    // Zoom out quickly, because a fish is leaving the screen. Zooming in can be slow.
    const zoomingOut = goal.zoom < from.zoom;
    const pan = smoothingFactor(seconds, zoomingOut ? 0.22 : 0.33);
    const zoom = 1 / lerp(1 / from.zoom, 1 / goal.zoom, smoothingFactor(seconds, zoomingOut ? 0.22 : 0.7));
    this.#view = { x: lerp(from.x, goal.x, pan), y: lerp(from.y, goal.y, pan), zoom };
    this.#time += seconds;
    const shake = this.#shake;
    this.#shake = Math.max(0, shake - this.#shakeDecay * seconds);
    return {
      x: this.#view.x + Math.sin(this.#time * 97) * shake,
      y: this.#view.y + Math.cos(this.#time * 73) * shake,
      zoom,
    };
  }
}

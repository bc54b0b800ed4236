import type { Area } from "../art/area.ts";
import { clamp, easing, lerp } from "./blend.ts";

/** How much of the top and the bottom of the screen is covered by controls, in CSS pixels. */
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

/** Something to keep in view. A `local` one is kept even if the others do not fit. */
interface Subject {
  readonly x: number;
  readonly y: number;
  readonly local: boolean;
}

/** The map point at the middle of the uncovered screen, and how many CSS pixels a map pixel takes. */
export interface Shot {
  readonly x: number;
  readonly y: number;
  readonly zoom: number;
}

const MARGIN = { x: 190, y: 150 };

/** The zoom below which a fish is too small to play, and the one below which it is too small to watch. */
const PLAYABLE = 0.5;
const WATCHABLE = 0.25;

const STRONGEST_SHAKE = 24;

/** The closest zoom on a screen: one that leaves room to see the largest weapons coming. */
export function closestZoom({ width, height }: Size): number {
  return Math.min(Math.sqrt(width * height / (920 * 520)), Math.min(width, height) / 480);
}

/** The uncovered part of the screen. However large the insets, two fifths of its height are left. */
export function clearArea({ width, height, insets }: Viewport): Area {
  const share = Math.min(1, height * 0.6 / (insets.top + insets.bottom));
  return { left: 0, top: insets.top * share, right: width, bottom: height - insets.bottom * share };
}

function boxAround(subjects: readonly Subject[], limits: Area): Area {
  if (subjects.length === 0) return limits;
  const xs = subjects.map(({ x }) => clamp(x, limits.left, limits.right));
  const ys = subjects.map(({ y }) => clamp(y, limits.top, limits.bottom));
  return {
    left: Math.max(limits.left, Math.min(...xs) - MARGIN.x),
    top: Math.max(limits.top, Math.min(...ys) - MARGIN.y),
    right: Math.min(limits.right, Math.max(...xs) + MARGIN.x),
    bottom: Math.min(limits.bottom, Math.max(...ys) + MARGIN.y),
  };
}

/** The shot that frames these subjects, or the whole map if there are none. */
export function compose(subjects: readonly Subject[], map: Size, viewport: Viewport): Shot {
  const clear = clearArea(viewport);
  const [width, height] = [clear.right - clear.left, clear.bottom - clear.top];
  const fit = (box: Area): number => Math.min(width / (box.right - box.left), height / (box.bottom - box.top));
  const limits = { left: -32, top: -64, right: map.width + 32, bottom: map.height + 16 };
  const everyone = boxAround(subjects, limits);
  const locals = subjects.filter(({ local }) => local);
  const needed = locals.length > 0 ? boxAround(locals, limits) : everyone;
  const furthest = locals.length > 0 ? clamp(fit(needed), WATCHABLE, PLAYABLE) : WATCHABLE;
  const zoom = Math.min(closestZoom(viewport), Math.max(fit(everyone), furthest));

  const centre = (low: "left" | "top", high: "right" | "bottom", half: number): number => {
    const between = (value: number, least: number, most: number): number =>
      least > most ? (least + most) / 2 : clamp(value, least, most);
    const showing = between((everyone[low] + everyone[high]) / 2, needed[high] - half, needed[low] + half);
    return between(showing, limits[low] + half, limits[high] - half);
  };
  return { x: centre("left", "right", width / zoom / 2), y: centre("top", "bottom", height / zoom / 2), zoom };
}

/** The part of the map that fills the whole screen in a shot. */
export function visibleArea({ x, y, zoom }: Shot, viewport: Viewport): Area {
  const clear = clearArea(viewport);
  const left = x - (clear.left + clear.right) / 2 / zoom;
  const top = y - (clear.top + clear.bottom) / 2 / zoom;
  return { left, top, right: left + viewport.width / zoom, bottom: top + viewport.height / zoom };
}

/** Glides from shot to shot, and shakes. */
export class Camera {
  #shot: Shot | undefined;
  #shake = 0;
  /** How quickly the shake dies away, in pixels a second. */
  #settling = 0;
  #time = 0;

  /** Makes the next shot a cut. */
  cut(): void {
    this.#shot = undefined;
    this.#shake = 0;
  }

  /** Starts a shake, unless a stronger one is under way. */
  shake(strength: number, seconds: number): void {
    const capped = Math.min(strength, STRONGEST_SHAKE);
    if (!(capped >= this.#shake && seconds > 0)) return;
    this.#shake = capped;
    this.#settling = capped / Math.min(seconds, 10);
  }

  /** Moves towards a goal for some seconds, and gives the shot to draw. */
  follow(goal: Shot, seconds: number): Shot {
    const from = this.#shot ?? goal;
    // Pulling back is urgent, since a fish is leaving the screen. Closing in can wait.
    const urgent = goal.zoom < from.zoom;
    const pan = easing(seconds, urgent ? 0.22 : 0.33);
    const zoom = 1 / lerp(1 / from.zoom, 1 / goal.zoom, easing(seconds, urgent ? 0.22 : 0.7));
    this.#shot = { x: lerp(from.x, goal.x, pan), y: lerp(from.y, goal.y, pan), zoom };
    this.#time += seconds;
    const shake = this.#shake;
    this.#shake = Math.max(0, shake - this.#settling * seconds);
    return {
      x: this.#shot.x + Math.sin(this.#time * 97) * shake,
      y: this.#shot.y + Math.cos(this.#time * 73) * shake,
      zoom,
    };
  }
}

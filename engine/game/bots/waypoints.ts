import { FISH_SIZE } from "../../map/mod.ts";
import { type StaticLevel, touchesPad } from "./manoeuvre.ts";

/** A place where a fish can stand, by its centre. Those of one ledge are numbered in a run, from left to right. */
export interface Waypoint {
  readonly id: number;
  readonly ledge: number;
  readonly x: number;
  readonly y: number;
}

/** Half a fish, so that no gap that a fish fits in is missed by much. */
const STEP = 16;
/** The farthest that a standing fish can be from a foothold of its ledge, which is on top of a pad. */
const MAX_WAYPOINT_DISTANCE = 3 * STEP;

/** Every place to stand on a course. A ledge is a stretch that can be walked with no jump, fall or pad on the way. */
export class Waypoints {
  readonly all: Waypoint[] = [];
  readonly #rows = new Map<number, Waypoint[]>();
  readonly #course: StaticLevel;

  constructor(level: StaticLevel) {
    this.#course = level;
    const { rows, columns, tileWidth, tileHeight } = level.terrain;
    let ledge = 0;
    for (let row = 0; row < rows; row++) {
      const first = this.all.length;
      const y = row * tileHeight - FISH_SIZE.height / 2;
      let run: number[] = [];
      for (let x = 0; x <= columns * tileWidth + 2 * STEP; x += STEP) {
        if (this.#canStand(x, y, row)) run.push(x);
        else if (run.length > 0) {
          const kept = run.filter((at, index) => index === 0 || index === run.length - 1 || at % (2 * STEP) !== 0);
          for (const at of kept) this.all.push({ id: this.all.length, ledge, x: at, y });
          [run, ledge] = [[], ledge + 1];
        }
      }
      this.#rows.set(row, this.all.slice(first));
    }
  }

  /** The foothold of a fish that stands with its centre here. */
  at(x: number, y: number): Waypoint | undefined {
    const row = this.#rows.get(Math.round((y + FISH_SIZE.height / 2) / this.#course.terrain.tileHeight));
    let best: Waypoint | undefined;
    let minDistance = MAX_WAYPOINT_DISTANCE;
    for (const waypoint of row ?? []) {
      const distance = Math.abs(waypoint.x - x);
      if (!(distance <= minDistance)) continue;
      best = waypoint;
      minDistance = distance;
    }
    return best;
  }

  /** The foothold that something at this point would fall to. */
  below(x: number, y: number): Waypoint | undefined {
    const { terrain } = this.#course;
    const grounds = [x - STEP + 2, x, x + STEP - 2].map((at) => terrain.groundBelow(at, y) ?? Infinity);
    return this.at(x, Math.min(...grounds) - FISH_SIZE.height / 2);
  }

  #canStand(x: number, y: number, row: number): boolean {
    const { terrain, pads } = this.#course;
    const last = Math.floor((x + STEP / 2) / terrain.tileWidth);
    for (let column = Math.floor((x - STEP / 2) / terrain.tileWidth); column <= last; column++) {
      if (terrain.cell(column, row) === "empty") continue;
      return !terrain.overlapsSolid(x, y, FISH_SIZE.width, FISH_SIZE.height) &&
        !pads.some((spring) => touchesPad(spring, x + Math.sign(spring.x - x) * STEP / 4, y));
    }
    return false;
  }
}

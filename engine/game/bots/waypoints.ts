/** The nodes of the bots' navigation graph: points spaced along every surface on which a fish can stand. */
import { FISH_SIZE } from "../../map/mod.ts";
import { type StaticLevel, touchesPad } from "./manoeuvre.ts";

/** The centre of a standing fish. The waypoints of one ledge have consecutive ids, from left to right. */
export interface Waypoint {
  readonly id: number;
  readonly ledge: number;
  readonly x: number;
  readonly y: number;
}

/** The sampling interval: half a fish's width, so that any gap that a fish fits in is sampled closely. */
const STEP = 16;
/** The farthest that a standing fish can be from a waypoint of its ledge, which happens on top of a launch pad. */
const MAX_WAYPOINT_DISTANCE = 3 * STEP;

/** All the waypoints of a level. A ledge is a stretch that can be walked with no jump, fall or pad on the way. */
export class Waypoints {
  readonly all: Waypoint[] = [];
  readonly #rows = new Map<number, Waypoint[]>();
  readonly #level: StaticLevel;

  constructor(level: StaticLevel) {
    this.#level = level;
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

  /** The waypoint nearest to a fish that stands with its centre here. */
  at(x: number, y: number): Waypoint | undefined {
    const row = this.#rows.get(Math.round((y + FISH_SIZE.height / 2) / this.#level.terrain.tileHeight));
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

  /** The waypoint that something at this point would fall to. */
  below(x: number, y: number): Waypoint | undefined {
    const { terrain } = this.#level;
    const grounds = [x - STEP + 2, x, x + STEP - 2].map((at) => terrain.groundBelow(at, y) ?? Infinity);
    return this.at(x, Math.min(...grounds) - FISH_SIZE.height / 2);
  }

  #canStand(x: number, y: number, row: number): boolean {
    const { terrain, pads } = this.#level;
    const last = Math.floor((x + STEP / 2) / terrain.tileWidth);
    for (let column = Math.floor((x - STEP / 2) / terrain.tileWidth); column <= last; column++) {
      if (terrain.cell(column, row) === "empty") continue;
      return !terrain.overlapsSolid(x, y, FISH_SIZE.width, FISH_SIZE.height) &&
        !pads.some((spring) => touchesPad(spring, x + Math.sign(spring.x - x) * STEP / 4, y));
    }
    return false;
  }
}

import { restingFish } from "../fish/movement.ts";
import { AGILITY } from "../fish/physique.ts";
import { TICK_SECONDS } from "../ticks.ts";
import type { Foothold, Footholds } from "./footholds.ts";
import { type Course, type Manoeuvre, NEAR, rehearse } from "./manoeuvre.ts";

/** A way from one foothold to another: a walk, or else a manoeuvre that was seen to work. */
export interface Link {
  readonly from: Foothold;
  readonly to: Foothold;
  readonly ticks: number;
  readonly move: Manoeuvre | null;
}

const SIDES = [-1, 1] as const;

/** Finds the ways on from a foothold, by rehearsing each likely manoeuvre. */
export function linksFrom(course: Course, footholds: Footholds, from: Foothold): Link[] {
  const attempt = (move: Manoeuvre, offset: number): Link | undefined => {
    const { terrain } = course;
    if (move.start === "drop" && terrain.cellAt(from.x, from.y + 28) === "solid") return undefined;
    const { fish, ticks } = rehearse(course, restingFish(from.x + offset, from.y, terrain), move);
    const to = fish.grounded ? footholds.at(fish.x, fish.y) : undefined;
    return to && { from, to, ticks, move };
  };

  const links = new Map<Foothold, Link>();
  const ends: (-1 | 1)[] = [];
  for (const side of SIDES) {
    const to = footholds.all[from.id + side];
    if (to?.ledge === from.ledge) {
      const ticks = Math.ceil(Math.abs(to.x - from.x) / AGILITY.run / TICK_SECONDS);
      links.set(to, { from, to, ticks, move: null });
    } else ends.push(side);
  }
  for (const move of manoeuvresFrom(from.x, ends)) {
    const link = attempt(move, 0);
    if (!link || link.to.ledge === from.ledge || link.ticks >= (links.get(link.to)?.ticks ?? Infinity)) continue;
    const reliable = SIDES.every((side) => attempt(move, side * NEAR)?.to.ledge === link.to.ledge);
    if (reliable) links.set(link.to, link);
  }
  return [...links.values()];
}

/** Most ways off a ledge start at its ends, so far fewer are tried from its middle. */
function* manoeuvresFrom(x: number, ends: readonly (-1 | 1)[]): Generator<Manoeuvre> {
  const move = (start: Manoeuvre["start"], by: number, wait = 0, float = false): Manoeuvre => (
    { start, toX: x + by, wait, float }
  );
  yield move("jump", 0);
  yield move("drop", 0);
  for (const side of SIDES) {
    yield move("jump", side * 48, 10);
    yield move("jump", side * 128);
  }
  for (const side of ends) {
    const step = side < 0 ? "left" : "right";
    for (const by of [32, 64, 96, 192, 288]) yield move("jump", side * by);
    for (const by of [224, 320, 448]) yield move("jump", side * by, 0, true);
    for (const by of [-160, -64, 24, 96, 160, 288]) {
      yield move(step, side * by, by < 0 ? 14 : 0);
      // Only a pad keeps a fish up for so long.
      if (by < 200) yield move(step, side * by, 28);
    }
  }
}

/** Positions held items in their fish's hands, and makes dead fish drop them. */
import { type DataOf, type Entity, exists, query, read, withAll, without, write } from "../../ecs/mod.ts";
import type { Placement, Vec2 } from "../../math/mod.ts";
import { Transform } from "../../physics/components.ts";
import type { GameContext } from "../game_context.ts";
import { Alive, Fish, Seat } from "../fish/components.ts";
import { facingOf } from "../fish/movement_state.ts";
import { HAND } from "../fish/constants.ts";
import { clamp, clampCoordinate } from "../limits.ts";
import { TICK_SECONDS, tickDown } from "../ticks.ts";
import { DefinedBy, HeldBy, ItemKind, ItemTimers, Weapon } from "./components.ts";

/** Where a fish's hand is, and the way that the fish faces. */
export interface Hand extends Vec2 {
  readonly facing: -1 | 1;
}

type Grip = Pick<DataOf<typeof ItemKind>, "gripX" | "gripY">;

const SWING_SECONDS = { out: 0.07, back: 0.16 };

/** The hand of a fish that is at this place. */
export function handOf(at: Vec2, fish: Readonly<DataOf<typeof Fish>>): Hand {
  const facing = facingOf(fish);
  const low = fish.pose === "crouch" || fish.pose === "slide";
  return { x: clampCoordinate(at.x) + HAND.x * facing, y: clampCoordinate(at.y) + (low ? HAND.low : HAND.y), facing };
}

/** The placement of an item whose grip is in the hand, rotated forwards by `angle`. */
export function heldPlacement({ x, y, facing }: Hand, { gripX, gripY }: Grip, angle: number): Placement {
  const at = { x, y, rotation: angle * facing, scaleX: facing, scaleY: 1 };
  const centre = Transform.transformPoint(at, { x: -clampCoordinate(gripX), y: -clampCoordinate(gripY) });
  at.x = centre.x;
  at.y = centre.y;
  return at;
}

export function installCarrying({ world }: GameContext): void {
  world.addSystem({
    name: "game/carry",
    stage: "last",
    before: "physics/propagate-last",
    runIf: exists(HeldBy),
    queries: {
      items: query(write(Transform), write(ItemTimers), read(HeldBy), read(DefinedBy), without(Seat)),
      holders: query(read(Transform), read(Fish), withAll(Seat, Alive)),
    },
    run({ items, holders, world, commands, time }): void {
      const hands = new Map<Entity, Hand>();
      holders.each((at, fish, entity) => hands.set(entity, handOf(at, fish)));
      items.each((transform, timers, held, { definition }, item) => {
        const hand = hands.get(held.fish);
        const kind = world.get(definition, ItemKind);
        if (!hand || !kind) {
          transform.x = world.get(held.fish, Transform)?.x ?? transform.x;
          transform.rotation = 0;
          timers.droppedAt = time.tick;
          return void commands.entity(item).tryRemove(HeldBy);
        }
        timers.rest = tickDown(timers.rest);
        const share = swingProgress((time.tick + 1 - timers.usedAt) * TICK_SECONDS);
        const angle = share > 0 ? share * clamp(world.get(definition, Weapon)?.swing ?? 0, -100, 100) : 0;
        const at = heldPlacement(hand, kind, angle);
        transform.x = at.x;
        transform.y = at.y;
        transform.rotation = at.rotation;
        transform.scaleX = at.scaleX;
        transform.scaleY = at.scaleY;
      });
    },
  });
}

/** The share of an item's full swing at a time after its use. It rises quickly to 1, and falls more slowly to 0. */
function swingProgress(seconds: number): number {
  return Math.max(
    0,
    seconds < SWING_SECONDS.out ? seconds / SWING_SECONDS.out : 1 - (seconds - SWING_SECONDS.out) / SWING_SECONDS.back,
  );
}

/** Builds the parts of a frame that describe the round and the fish. */
import type { Entity, WorldView } from "../ecs/mod.ts";
import { Transform } from "../physics/components.ts";
import type { FishView, HeldView, RoundView } from "../protocol/frame.ts";
import { Fish, Shield } from "./fish/components.ts";
import { facingOf } from "./fish/movement_state.ts";
import { rosterOf } from "./fish/roster.ts";
import { idOf } from "./items/catalogue.ts";
import { DefinedBy, Holding, Item } from "./items/components.ts";
import { clamp, clampCoordinate } from "./limits.ts";
import { Round } from "./round/components.ts";

const MAX_SHOWN_COUNTDOWN = 600;

/** The round's phase, countdown and winner, as clients show them. */
export function roundView(world: WorldView): RoundView {
  const { phase, countdown, winner } = world.resource(Round)!;
  const seat = winner === null ? -1 : rosterOf(world).indexOf(winner);
  return { phase, countdown: clamp(countdown, 0, MAX_SHOWN_COUNTDOWN), winner: seat < 0 ? null : seat };
}

/** Each seat's fish. One that has lost its `Fish` component to a mod has the pose `"gone"` until it is rebuilt. */
export function fishViews(world: WorldView): FishView[] {
  return rosterOf(world).map((entity, seat) => {
    const { x, y } = world.get(entity, Transform) ?? { x: 0, y: 0 };
    const fish = world.get(entity, Fish) ?? { facing: 1, pose: "gone", lives: 0, kills: 0 } as const;
    const { pose, lives, kills } = fish;
    const shielded = world.has(entity, Shield);
    const holding = heldView(world, entity);
    return {
      seat,
      x: clampCoordinate(x),
      y: clampCoordinate(y),
      facing: facingOf(fish),
      pose,
      shielded,
      lives,
      kills,
      holding,
    };
  });
}

function heldView(world: WorldView, fish: Entity): HeldView | null {
  const item = world.get(fish, Holding)?.entities[0] ?? null;
  const definition = world.get(item, DefinedBy)?.definition;
  const id = definition && idOf(world, definition);
  const ammo = world.get(item, Item)?.ammo ?? -1;
  return id ? { item: id, ammo: ammo < 0 ? null : ammo } : null;
}

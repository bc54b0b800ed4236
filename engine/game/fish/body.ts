/**
 * A fish's physical components, and the system that moves each fish by its controls and fits its hurt box to its pose.
 */
import { type Bundle, has, query, read, write } from "../../ecs/mod.ts";
import type { MapPoint } from "../../map/mod.ts";
import {
  Collider,
  CollisionLayers,
  Layer,
  ManualMotion,
  Transform,
  Travel,
  Velocity,
} from "../../physics/components.ts";
import type { Pose } from "../../protocol/frame.ts";
import type { GameContext } from "../game_context.ts";
import { Agility, Alive, Controls, Fish, Seat } from "./components.ts";
import { movementButtons } from "./controls.ts";
import { MovementState, stateOf, storeState } from "./movement_state.ts";
import { poseOf, stepFish } from "./movement.ts";

const STANDING = { width: 20, height: 64, offsetY: 0 };
const HURT_BOXES: Partial<Record<Pose, typeof STANDING>> = {
  crouch: { width: 20, height: 32, offsetY: 16 },
  slide: { width: 40, height: 32, offsetY: 16 },
};

/** The components that are reset each time a fish spawns. */
export function newFishBody({ x, y }: MapPoint): Bundle {
  return [
    [Transform({ x, y }), Velocity(), Travel(), ManualMotion(), MovementState(), Agility(), Controls()],
    [Collider.rectangle(STANDING.width, STANDING.height), CollisionLayers({ member: Layer.fish })],
  ];
}

export function installFishMovement({ world, map, effects }: GameContext): void {
  world.addSystem({
    name: "game/move-fish",
    stage: "update",
    queries: {
      bodies: query(
        write(Transform),
        write(Velocity),
        write(Fish),
        write(MovementState),
        write(Travel),
        write(Collider),
        read(Controls),
        read(Agility),
        read(Seat),
        has(Alive),
      ),
    },
    run({ bodies }): void {
      bodies.each((transform, velocity, fish, movement, travel, hurtBox, controls, agility, seat, alive) => {
        if (!alive && fish.pose === "gone") return;
        const state = stateOf(transform, velocity, fish, movement);
        const { buttons, held } = movementButtons(controls);
        state.held = held;
        const action = stepFish(state, alive ? buttons : 0, map.terrain, agility);
        travel.x = state.x - transform.x;
        travel.y = state.y - transform.y;
        storeState(state, transform, velocity, fish, movement);

        const pose = fish.pose = alive ? poseOf(state) : "dead";
        const { width, height, offsetY } = HURT_BOXES[pose] ?? STANDING;
        hurtBox.width = width;
        hurtBox.height = height;
        hurtBox.offsetY = offsetY;
        if (action && alive) effects.push({ kind: "fish", seat: seat.index, action });
      });
    },
  });
}

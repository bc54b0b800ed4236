/** A fish's private movement component, and the conversion between its components and a `FishState`. */
import { type DataOf, defineComponent, field } from "../../ecs/mod.ts";
import type { Vec2 } from "../../math/mod.ts";
import type { Fish } from "./components.ts";
import type { FishState } from "./movement.ts";

/** The fields of a {@link FishState} that no public component holds. They are described there. */
export const MovementState = defineComponent({
  id: "01MA8GGWT94V2STGWZEFSKBJPW",
  name: "MovementState",
  fields: {
    drive: field.f64(0),
    crouching: field.bool(false),
    float: field.enum(["ready", "floating", "spent"]),
    grace: field.u8(0),
    eagerJump: field.u8(0),
    sliding: field.u8(0),
    slideRest: field.u8(0),
    held: field.u8(0),
  },
});

/** Gathers a fish's state from its components. */
export function stateOf(
  transform: Vec2,
  velocity: Vec2,
  fish: Readonly<DataOf<typeof Fish>>,
  movement: Readonly<DataOf<typeof MovementState>>,
): FishState {
  return {
    x: transform.x,
    y: transform.y,
    vx: velocity.x,
    vy: velocity.y,
    drive: movement.drive,
    facing: facingOf(fish),
    grounded: fish.grounded,
    crouching: movement.crouching,
    float: movement.float,
    grace: movement.grace,
    eagerJump: movement.eagerJump,
    sliding: movement.sliding,
    slideRest: movement.slideRest,
    held: movement.held,
  };
}

/** Writes a state back to the components that {@link stateOf} read it from. */
export function storeState(
  state: FishState,
  transform: { x: number; y: number },
  velocity: { x: number; y: number },
  fish: DataOf<typeof Fish>,
  movement: DataOf<typeof MovementState>,
): void {
  transform.x = state.x;
  transform.y = state.y;
  velocity.x = state.vx;
  velocity.y = state.vy;
  fish.facing = state.facing;
  fish.grounded = state.grounded;
  movement.drive = state.drive;
  movement.crouching = state.crouching;
  movement.float = state.float;
  movement.grace = state.grace;
  movement.eagerJump = state.eagerJump;
  movement.sliding = state.sliding;
  movement.slideRest = state.slideRest;
  movement.held = state.held;
}

/** The way that a fish faces, as -1 or 1, even if a mod has written another number to `facing`. */
export function facingOf(fish: { readonly facing: number }): -1 | 1 {
  return fish.facing < 0 ? -1 : 1;
}

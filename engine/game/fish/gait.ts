import { type DataOf, defineComponent, field } from "../../ecs/mod.ts";
import type { Vec2 } from "../../math/mod.ts";
import type { Fish } from "./components.ts";
import type { FishState } from "./movement.ts";

/** The part of a {@link FishState} that no public component holds. */
export const Gait = defineComponent({
  id: "01MA8GGWT94V2STGWZEFSKBJPW",
  name: "Gait",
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
  gait: Readonly<DataOf<typeof Gait>>,
): FishState {
  return {
    x: transform.x,
    y: transform.y,
    vx: velocity.x,
    vy: velocity.y,
    drive: gait.drive,
    facing: facingOf(fish),
    grounded: fish.grounded,
    crouching: gait.crouching,
    float: gait.float,
    grace: gait.grace,
    eagerJump: gait.eagerJump,
    sliding: gait.sliding,
    slideRest: gait.slideRest,
    held: gait.held,
  };
}

/** Puts a state back where {@link stateOf} found it. */
export function storeState(
  state: FishState,
  transform: { x: number; y: number },
  velocity: { x: number; y: number },
  fish: DataOf<typeof Fish>,
  gait: DataOf<typeof Gait>,
): void {
  transform.x = state.x;
  transform.y = state.y;
  velocity.x = state.vx;
  velocity.y = state.vy;
  fish.facing = state.facing;
  fish.grounded = state.grounded;
  gait.drive = state.drive;
  gait.crouching = state.crouching;
  gait.float = state.float;
  gait.grace = state.grace;
  gait.eagerJump = state.eagerJump;
  gait.sliding = state.sliding;
  gait.slideRest = state.slideRest;
  gait.held = state.held;
}

/** The way that a fish faces, whatever number a mod has written there. */
export function facingOf(fish: { readonly facing: number }): -1 | 1 {
  return fish.facing < 0 ? -1 : 1;
}

/** The component that swings each tentacle segment, which other mods can import from `mod:kraken`. */
import { defineComponent, field, Transform } from "@rockpool/sdk";

/** Swings an entity about its centre. Its children, and their colliders, swing with it. */
export const Joint = defineComponent({
  id: "01MA8GBNJC1PFTESFT2MVK0WJM",
  name: "Joint",
  fields: {
    /** The angle in the middle of its swing, and how far it swings to each side. */
    rest: field.f64(0),
    reach: field.f64(0.3),
    /** How far it is through its swing, in radians, and how many radians a second that grows by. */
    phase: field.f64(0),
    rate: field.f64(2.6),
  },
  requires: [Transform],
});

/** The component of the curse's skull, which other mods can import from `mod:curse`. */
import { defineComponent, field, Sprite, Velocity } from "@rockpool/sdk";

/** Makes an entity chase the nearest living fish other than its owner, bobbing up and down as it goes. */
export const Curse = defineComponent({
  id: "01MA8GBNJB30MB1H2TPZAEG1V6",
  name: "Curse",
  fields: {
    owner: field.entity(),
    speed: field.f64(70),
    /** How far it bobs above and below its path, in pixels. */
    bob: field.f64(50),
    /** How far it is through its bobbing, in radians, and how many radians a second that grows by. */
    phase: field.f64(0),
    rate: field.f64(7),
  },
  requires: [Velocity, Sprite],
});

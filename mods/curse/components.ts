import { defineComponent, field, Sprite, Velocity } from "@rockpool/sdk";

/** Hunts the nearest living fish but its owner, bobbing up and down about its course. */
export const Curse = defineComponent({
  id: "01MA8GBNJB30MB1H2TPZAEG1V6",
  name: "Curse",
  fields: {
    owner: field.entity(),
    speed: field.f64(70),
    /** How far it strays above and below its course. */
    bob: field.f64(50),
    /** How far it is through its bobbing, in radians, and how many radians a second that grows by. */
    phase: field.f64(0),
    rate: field.f64(7),
  },
  requires: [Velocity, Sprite],
});

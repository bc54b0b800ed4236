/** The component that makes the jellyfish swim, which other mods can import from `mod:jellyfish`. */
import { Controls, defineComponent, field, Sprite, Velocity } from "@rockpool/sdk";

/** Makes an entity swim by its `Controls`: left and right move it, jump flaps upwards, and fire ends it. */
export const Jellyfish = defineComponent({
  id: "01MA8GBNJCABH8FWJ17EG567A6",
  name: "Jellyfish",
  fields: { drift: field.f64(200), flap: field.f64(500) },
  requires: [Controls, Velocity, Sprite],
});

import { Controls, defineComponent, field, Sprite, Velocity } from "@rockpool/sdk";

/** Swims as its `Controls` say: left and right drift it, jump flaps, and fire ends it. */
export const Jellyfish = defineComponent({
  id: "01MA8GBNJCABH8FWJ17EG567A6",
  name: "Jellyfish",
  fields: { drift: field.f64(200), flap: field.f64(500) },
  requires: [Controls, Velocity, Sprite],
});

import { defineComponent, field, Velocity } from "@rockpool/sdk";

/** A lava bomb on its way up, when it passes through terrain. */
export const Erupting = defineComponent({
  id: "01MA8GBNJC43K59E8FJZFSANE6",
  name: "Erupting",
  fields: { gravity: field.f64(700) },
  requires: [Velocity],
});

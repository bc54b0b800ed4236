/** The component of a rising lava bomb, which other mods can import from `mod:volcano`. */
import { defineComponent, field, Velocity } from "@rockpool/sdk";

/** Marks a lava bomb that still passes through terrain. It becomes a `Projectile` once it is falling in the open. */
export const Erupting = defineComponent({
  id: "01MA8GBNJC43K59E8FJZFSANE6",
  name: "Erupting",
  fields: { gravity: field.f64(700) },
  requires: [Velocity],
});

/** The components of King of the hill: the hill itself, and each player's score. */
import { defineComponent, field } from "@rockpool/sdk";

/** The scoring zone. It starts to score after `warmUp` seconds, and moves after `stay`. `spot` is its spawn point. */
export const Hill = defineComponent({
  id: "01MA8HYWJ4XK4VQHVEKGPKG6FF",
  name: "Hill",
  fields: { spot: field.u16(), warmUp: field.f64(1.5), stay: field.f64(14) },
});

/** A player's points. It is on the bar that shows them, so each bar has its own. */
export const Score = defineComponent({
  id: "01MA8HYWT3993JHXNB3Q37S15B",
  name: "Score",
  fields: { seat: field.u8(), points: field.f64() },
});

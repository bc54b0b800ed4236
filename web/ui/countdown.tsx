/** The large countdown at the start of a round. */
import type { VNode } from "preact";

/** Shows `seconds`, or "Fight!" at 0, or nothing at null. */
export function Countdown({ seconds }: { seconds: number | null }): VNode | null {
  return seconds === null ? null : <div key={seconds} class="countdown outlined">{seconds || "Fight!"}</div>;
}

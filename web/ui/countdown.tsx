import type { VNode } from "preact";

/** The seconds to the start of a round, then "Fight!" at 0, and nothing at null. */
export function Countdown({ seconds }: { seconds: number | null }): VNode | null {
  return seconds === null ? null : <div key={seconds} class="countdown outlined">{seconds || "Fight!"}</div>;
}

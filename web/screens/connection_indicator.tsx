/** The signal bars in a corner of the page, which show the ping or what is wrong with the connection. */
import type { VNode } from "preact";
import type { Game } from "../game.ts";

/** The highest pings that still show three bars and two bars. */
const MAX_PINGS_MS = [80, 180];

export function ConnectionIndicator({ game: { session } }: { game: Game }): VNode {
  const connection = session.connection.value;
  const ping = session.netplay.ping.value;
  const problem = connection === "connecting"
    ? "Connecting…"
    : connection !== "open"
    ? "Offline"
    : session.netplay.unresponsive.value && "No answer…";
  const bars = problem ? 0 : 1 + MAX_PINGS_MS.filter((max) => (ping ?? 0) <= max).length;
  return (
    <div class="connection-indicator" data-bars={bars} role="group" aria-label="Connection">
      <span class="bars" aria-hidden="true">
        {[1, 2, 3].map((bar) => <i key={bar} class={bar <= bars ? "lit" : undefined} />)}
      </span>
      <span role="status">{problem}</span>
      {!problem && ping !== null && <span>{ping} ms</span>}
    </div>
  );
}

import type { VNode } from "preact";
import type { Game } from "../game.ts";

/** The longest round trips, in milliseconds, that earn three bars and two. */
const GRADES = [80, 180];

/** The ping, or what is wrong with the connection. */
export function Signal({ game: { session } }: { game: Game }): VNode {
  const connection = session.connection.value;
  const ping = session.netplay.ping.value;
  const trouble = connection === "connecting"
    ? "Connecting…"
    : connection !== "open"
    ? "Offline"
    : session.netplay.quiet.value && "No answer…";
  const bars = trouble ? 0 : 1 + GRADES.filter((longest) => (ping ?? 0) <= longest).length;
  return (
    <div class="signal" data-bars={bars} role="group" aria-label="Connection">
      <span class="bars" aria-hidden="true">
        {[1, 2, 3].map((bar) => <i key={bar} class={bar <= bars ? "lit" : undefined} />)}
      </span>
      <span role="status">{trouble}</span>
      {!trouble && ping !== null && <span>{ping} ms</span>}
    </div>
  );
}

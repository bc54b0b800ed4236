import type { VNode } from "preact";
import type { Game } from "../game.ts";
import { Menu, Portrait } from "../widgets/mod.ts";

/** Why the game cannot go on. A lost connection mends itself, and this screen then goes by itself too. */
export function Trouble({ game }: { game: Game }): VNode {
  const stage = game.stage.value;
  const [heading, text] = stage instanceof Error
    ? ["Cannot draw the game", stage.message]
    : game.session.connection.value === "outdated"
    ? ["Rockpool has been updated", "Reload the page to play the new version."]
    : ["Connection lost", "Reconnecting… If this goes on, check that the server is still running."];
  return (
    <Menu name="trouble dimmed" label={heading}>
      <div class="sheet panel stack" role="alert">
        <Portrait look={game.session.mine.value[0] ?? { species: 0, color: 0 }} mood="dead" />
        <h2>{heading}</h2>
        <p>{text}</p>
        <button type="button" data-default onClick={() => location.reload()}>Reload</button>
      </div>
    </Menu>
  );
}

import type { VNode } from "preact";
import type { Game } from "../game.ts";
import { InspectorButton } from "../inspector/mod.ts";
import { SaveReplayButton } from "../replay/mod.ts";
import { ControlsLegend, Menu, ModProblems } from "../ui/mod.ts";
import { RoomButton } from "./invitation.tsx";
import { ModsButton } from "./mods.tsx";

/** The menu of a round. The round stands still only if it is open at every screen that plays. */
export function PauseScreen({ game }: { game: Game }): VNode {
  const { session } = game;
  const shared = session.others.value.length > 0;
  const running = shared && !session.room.value.paused;
  const device = game.localPlayers.devices.value.find((device) => device !== null);
  return (
    <Menu name="pause dimmed" label="Pause">
      <div class="sheet">
        <h2 class="outlined">{running ? "Menu" : "Paused"}</h2>
        <div class="panel stack">
          {running && <p>The others are still playing.</p>}
          <button type="button" class="primary" data-default onClick={() => game.back()}>Resume</button>
          {game.mayInterrupt.value && (
            <button type="button" onClick={() => game.startRound()}>Restart{shared && " for everyone"}</button>
          )}
          <button type="button" onClick={() => game.open("settings")}>Settings</button>
          <ModsButton game={game} plain />
          <InspectorButton game={game} />
          <SaveReplayButton game={game} plain />
          <RoomButton game={game} plain />
          {game.mayInterrupt.value && (
            <button type="button" onClick={() => game.returnToLobby()}>Lobby{shared && " for everyone"}</button>
          )}
          {session.mine.value.slice(1).map(({ id, slot, name }) => (
            <button
              key={id}
              type="button"
              onClick={() => game.localPlayers.leave(slot)}
            >
              Drop out: <bdi>{name}</bdi>
            </button>
          ))}
          <button type="button" onClick={() => game.quit()}>Quit to title</button>
        </div>
        {device && !game.usingTouch.value && (
          <div class="panel legend">
            <ControlsLegend game={game} device={device} />
            <p>Hold jump again in the air to float. Duck and jump to drop through a ledge.</p>
          </div>
        )}
        <ModProblems mods={session.room.value.mods} />
      </div>
    </Menu>
  );
}

/** The pause menu, which Escape opens during a round. */
import type { VNode } from "preact";
import type { Game } from "../game.ts";
import { INSPECTOR_KEY } from "../inspector/mod.ts";
import { SaveReplayButton } from "../replay/mod.ts";
import { Key, Menu, ModProblems } from "../ui/mod.ts";
import { ControlsLegend } from "./control_hints.tsx";
import { RoomButton } from "./invitation.tsx";
import { ModsButton } from "./mods.tsx";

/** The round really pauses only while every client that plays has a menu open or its tab hidden. */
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

/** Toggles the inspector, and closes the pause menu so that the game can be played beside it. */
function InspectorButton({ game }: { game: Game }): VNode | null {
  if (!game.session.isHost.value) return null;
  const toggle = (): void => {
    game.inspector.toggle();
    game.back();
  };
  return (
    <button type="button" aria-keyshortcuts={INSPECTOR_KEY} onClick={toggle}>
      {game.inspector.open.value ? "Close inspector" : "Inspector"}
      {!game.usingTouch.value && <Key label={INSPECTOR_KEY} />}
    </button>
  );
}

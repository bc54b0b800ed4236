/** The screen that explains why the game cannot go on: a connection problem, or a scene that cannot be drawn. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { MAIN_ROOM, readRoomCode } from "../../engine/protocol/mod.ts";
import type { Game } from "../game.ts";
import { type ConnectionState, roomCode } from "../session/mod.ts";
import { Menu, Portrait } from "../ui/mod.ts";

const LOST = ["Connection lost", "Reconnecting… Your fish will wait for a minute."] as const;
const CONNECTION_ERRORS: Partial<Record<ConnectionState, readonly [heading: string, text: string]>> = {
  outdated: ["Rockpool has been updated", "Reload the page to play the new version."],
  stopped: ["The server has stopped", "This page will carry on by itself if it is started again."],
  kicked: ["You have been removed", "The host has taken you out of this room."],
  full: ["This room is full", "You will be let in as soon as someone leaves."],
  noRoom: ["There is no such room", "Check the code. A room closes soon after the last person leaves it."],
};

/** The screen closes by itself if the page manages to reconnect. */
export function ErrorScreen({ game }: { game: Game }): VNode {
  const [problem, setProblem] = useState("");
  const sceneStatus = game.sceneStatus.value;
  const state = game.session.connection.value;
  const [heading, text] = sceneStatus instanceof Error
    ? ["Cannot draw the game", sceneStatus.message]
    : CONNECTION_ERRORS[state] ?? LOST;
  const cannotJoin = state === "kicked" || state === "full" || state === "noRoom";
  const code = roomCode();
  return (
    <Menu name="error-screen dimmed" label={heading}>
      <div class="sheet panel stack" role="alert">
        <Portrait look={game.session.mine.value[0] ?? { species: 0, color: 0 }} mood="dead" />
        <h2>{heading}</h2>
        <p>{problem || text}</p>
        <div class="row">
          {!cannotJoin && <button type="button" data-default onClick={() => location.reload()}>Reload</button>}
          {cannotJoin && code !== MAIN_ROOM && (
            <button
              type="button"
              data-default
              onClick={async () => setProblem(await game.visitRoom(MAIN_ROOM))}
            >
              Main room
            </button>
          )}
          {state === "noRoom" && readRoomCode(code) && (
            <button
              type="button"
              onClick={async () => setProblem(await game.openRoom(code))}
            >
              Open room {code}
            </button>
          )}
        </div>
      </div>
    </Menu>
  );
}

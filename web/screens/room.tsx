/** The Rooms screen: this room's invitation and members, and a form for joining or creating another room. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { MAIN_ROOM, newRoomCode, type PlayerView, readRoomCode, ROOM_CODE_LENGTH } from "../../engine/protocol/mod.ts";
import type { Game } from "../game.ts";
import { roomCode } from "../session/mod.ts";
import { Icon, Menu, playerColorStyle, Portrait } from "../ui/mod.ts";
import { Invitation } from "./invitation.tsx";

export function RoomScreen({ game }: { game: Game }): VNode {
  const { players, watchers } = game.session.room.value;
  const clients = [...new Set([...players.flatMap(({ owner }) => owner?.client ?? []), ...watchers])];
  return (
    <Menu name="room dimmed" label="Rooms">
      <div class="sheet">
        <Invitation game={game} />
        <section class="panel">
          <h3>In this room</h3>
          <ul class="members">
            {clients.map((client) => (
              <ClientRow
                key={client}
                game={game}
                client={client}
                players={players.filter(({ owner }) => owner?.client === client)}
              />
            ))}
          </ul>
        </section>
        <ChangeRoomForm game={game} />
        <footer class="row">
          <button type="button" class="primary" data-default onClick={() => game.back()}>Done</button>
        </footer>
      </div>
    </Menu>
  );
}

/** One connected client, named after the players at its screen. */
function ClientRow({ game, client, players }: { game: Game; client: number; players: readonly PlayerView[] }): VNode {
  const { session } = game;
  const own = client === session.welcome.value?.client;
  const name = players.map(({ name }) => name).join(", ") || (own ? "You" : `Visitor ${client}`);
  const state = players.length === 0 ? "watching" : players[0].away ? "reconnecting…" : own && "you";
  return (
    <li style={players[0] && playerColorStyle(players[0])}>
      <span class="face">{players[0] ? <Portrait look={players[0]} crop="head" /> : <Icon name="eye" />}</span>
      <bdi class="who">{name}</bdi>
      <span class="state">{state}</span>
      {session.isHost.value && !own && (
        <button
          type="button"
          class="small danger"
          aria-label={`Kick ${name}`}
          onClick={() => session.send({ type: "kick", client })}
        >
          Kick
        </button>
      )}
    </li>
  );
}

function ChangeRoomForm({ game }: { game: Game }): VNode {
  const [typed, setTyped] = useState("");
  const [problem, setProblem] = useState("");
  const join = async (): Promise<void> => {
    const code = readRoomCode(typed);
    setProblem(
      code ? await game.visitRoom(code) : `A join code is ${ROOM_CODE_LENGTH} letters and digits, with no vowels.`,
    );
  };
  // Enter would otherwise move on to the next control.
  const joinOnEnter = (event: KeyboardEvent): void => {
    if (event.key !== "Enter") return;
    event.stopPropagation();
    void join();
  };
  return (
    <section class="panel change-room">
      <h3>Another room</h3>
      <div class="row">
        <input
          type="text"
          aria-label="Join code"
          placeholder="Code"
          maxLength={2 * ROOM_CODE_LENGTH}
          autocomplete="off"
          autocapitalize="characters"
          spellcheck={false}
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          onKeyDown={joinOnEnter}
        />
        <button type="button" onClick={join}>Join</button>
        <button type="button" onClick={async () => setProblem(await game.openRoom(newRoomCode(Math.random)))}>
          <Icon name="plus" /> New room
        </button>
        {roomCode() !== MAIN_ROOM && (
          <button
            type="button"
            onClick={async () => setProblem(await game.visitRoom(MAIN_ROOM))}
          >
            Main room
          </button>
        )}
      </div>
      <p role="alert">{problem}</p>
    </section>
  );
}

/** The screen after a round: the winner, everyone's scores, and buttons for what to play next. */
import type { VNode } from "preact";
import type { Game } from "../game.ts";
import { SaveReplayButton, WatchRoundButton } from "../replay/mod.ts";
import { Icon, Menu, playerColorStyle, Portrait } from "../ui/mod.ts";
import { ModsButton } from "./mods.tsx";

export function ResultsScreen({ game }: { game: Game }): VNode {
  const { session, scoreboard } = game;
  const { seats, map } = session.room.value;
  const winner = seats[scoreboard.result.value?.winner ?? -1];
  const rows = seats.map((player, seat) => ({ player, kills: 0, lives: 0, ...scoreboard.scores.value.at(seat) }))
    .sort((a, b) =>
      Number(b.player === winner) - Number(a.player === winner) || b.lives - a.lives || b.kills - a.kills
    );
  const maps = session.maps.value;
  const nextMap = (): void => {
    session.send({ type: "setMap", map: maps[(maps.findIndex(({ id }) => id === map) + 1) % maps.length].id });
    game.startRound();
  };
  return (
    <Menu name="results dimmed" label="Results">
      <div class="sheet" style={winner && playerColorStyle(winner)}>
        <div class={winner ? "champion won" : "champion"}>
          <Portrait look={winner ?? seats[0]} mood={winner ? "happy" : "dead"} />
          <h2 class="outlined">
            {winner && <bdi class="who">{winner.name}</bdi>}
            {winner ? " wins!" : seats.length > 1 ? "A draw!" : "Out of lives"}
          </h2>
        </div>
        <div class="panel scores">
          <table>
            <thead>
              <tr>
                <th scope="col">Fish</th>
                <th scope="col">Kills</th>
                <th scope="col">Lives</th>
                <th scope="col">Wins</th>
              </tr>
            </thead>
            <tbody>
              {rows.map(({ player, kills, lives }) => (
                <tr key={player.id} style={playerColorStyle(player)}>
                  <th scope="row">
                    <span class="face">
                      <Portrait look={player} crop="head" />
                    </span>
                    <bdi class="who">{player.name}</bdi>
                    {player === winner && <Icon name="crown" label="Winner" />}
                  </th>
                  <td>{kills}</td>
                  <td>{lives}</td>
                  <td>{player.wins}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        <footer class="row">
          <button type="button" onClick={() => game.returnToLobby()}>
            <Icon name="shoal" /> Lobby
          </button>
          <button type="button" class="primary" data-default onClick={() => game.startRound()}>
            <Icon name="again" /> Rematch
          </button>
          {maps.length > 1 && (
            <button type="button" onClick={nextMap}>
              Next map <Icon name="right" />
            </button>
          )}
          <WatchRoundButton game={game} />
          <SaveReplayButton game={game} />
          <ModsButton game={game} />
        </footer>
      </div>
    </Menu>
  );
}

import type { VNode } from "preact";
import type { Game } from "../game.ts";
import { Controls, Icon, inColorOf, JoinHint, Key } from "../widgets/mod.ts";
import { TouchControls } from "./touch_controls.tsx";

/** What is on screen only while the fish can be played: the countdown, the controls and the way to the menu. */
export function Play({ game }: { game: Game }): VNode {
  const { session } = game;
  const countdown = game.scoreboard.countdown.value;
  const mine = session.mine.value;
  const waiting = mine.filter(({ id }) => !session.room.value.seats.some((seated) => seated.id === id));
  const touching = game.touching.value;
  return (
    <section class="play" aria-label="Match">
      <button type="button" class="menu-button" aria-label="Menu" onClick={() => game.open("pause")}>
        <Icon name="pause" />
      </button>
      <div role="timer" aria-live="assertive">
        {countdown !== null && <div key={countdown} class="countdown outlined">{countdown || "Fight!"}</div>}
      </div>
      <div class="asides">
        {game.sittingOut.value && (
          <button type="button" class="primary" onClick={() => game.startRound()}>
            <Icon name="again" /> Out of lives. Play again {!touching && <Key label="Enter" />}
          </button>
        )}
        {waiting.map(({ id, name }) => (
          <p key={id} class="panel">
            <bdi>{name}</bdi> joins in the next round.
          </p>
        ))}
      </div>
      {touching ? <TouchControls game={game} /> : (
        // The key brings the reminder back, which fades by itself, for each round and each newcomer.
        <div key={`${game.round.value?.number} ${mine.length}`} class="reminder">
          {mine.map((player) => {
            const device = game.couch.devices.value[player.slot];
            return device && (
              <div key={player.id} class="strip" style={inColorOf(player)}>
                <bdi class="who">{player.name}</bdi>
                <Controls game={game} device={device} />
              </div>
            );
          })}
          {mine.length === 1 && <JoinHint game={game} />}
        </div>
      )}
    </section>
  );
}

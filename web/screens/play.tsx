/**
 * The screen during play: mods' widgets, the countdown, the menu button, and touch controls or a reminder of the keys.
 */
import type { VNode } from "preact";
import type { Game } from "../game.ts";
import { ModWidgets } from "../mod_widgets/mod.ts";
import { Countdown, Icon, Key, playerColorStyle, useInset } from "../ui/mod.ts";
import { ControlsLegend, JoinHint } from "./control_hints.tsx";
import { TouchControls } from "./touch_controls.tsx";

export function PlayScreen({ game }: { game: Game }): VNode {
  const { session } = game;
  const mine = session.mine.value;
  const usingTouch = game.usingTouch.value;
  const { seats } = session.room.value;
  const places = mine.map(({ id }) => seats.findIndex((seated) => seated.id === id));
  const waiting = mine.filter((_, index) => places[index] < 0);
  const press = (seat: number, widget: number): void => {
    game.sound.play("select");
    session.send({ type: "press", slot: seats[seat].owner!.slot, widget });
  };
  return (
    <section class="play" aria-label="Match">
      {/* It comes first, so that the menu button and the touch controls lie over it. */}
      <ModWidgets
        panels={game.scoreboard.widgets}
        seats={seats}
        mine={places.filter((seat) => seat >= 0)}
        top={game.insets.top}
        bottom={game.insets.bottom}
        onPress={waiting.length < mine.length ? press : undefined}
      />
      <button type="button" class="menu-button" aria-label="Menu" onClick={() => game.open("pause")}>
        <Icon name="pause" />
      </button>
      <div role="timer" aria-live="assertive">
        <Countdown seconds={game.scoreboard.countdown.value} />
      </div>
      <div class="asides">
        {game.onlyBotsLeft.value && (
          <button type="button" class="primary" onClick={() => game.startRound()}>
            <Icon name="again" /> Only bots are left. Play again {!usingTouch && <Key label="Enter" />}
          </button>
        )}
        {waiting.map(({ id, name }) => (
          <p key={id} class="panel">
            <Icon name="eye" /> <bdi>{name}</bdi> is watching, and joins in the next round.
          </p>
        ))}
      </div>
      {waiting.length < mine.length && (usingTouch
        ? <TouchControls game={game} />
        : <ControlsReminder key={`${game.round.value?.number} ${mine.length}`} game={game} />)}
    </section>
  );
}

/** Each local player's controls. It fades out by itself, and a new `key` shows it again for a new round or player. */
function ControlsReminder({ game }: { game: Game }): VNode {
  const mine = game.session.mine.value;
  const { bottom } = game.insets;
  return (
    <div class="reminder" ref={useInset(bottom)} onAnimationEnd={() => bottom.value = 0}>
      {mine.map((player) => {
        const device = game.localPlayers.devices.value[player.slot];
        return device && (
          <div key={player.id} class="strip" style={playerColorStyle(player)}>
            <bdi class="who">{player.name}</bdi>
            <ControlsLegend game={game} device={device} />
          </div>
        );
      })}
      {mine.length === 1 && <JoinHint game={game} />}
    </div>
  );
}

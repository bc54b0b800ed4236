/** The title screen, which the page opens on. Any key, tap or click starts a match. */
import type { VNode } from "preact";
import type { Game } from "../game.ts";
import { OpenReplayButton } from "../replay/mod.ts";
import { Icon, Key, Logo, Portrait } from "../ui/mod.ts";
import { ControlsLegend } from "./control_hints.tsx";
import { RoomButton } from "./invitation.tsx";
import { ModsButton } from "./mods.tsx";

export function TitleScreen({ game }: { game: Game }): VNode {
  const { session } = game;
  const usingTouch = game.usingTouch.value;
  const others = session.others.value.length;
  const matchIsOn = others > 0 && session.round.value !== null && !session.over.value;
  const click = ({ target }: MouseEvent): void => {
    if (!(target instanceof Element && target.closest("nav"))) game.enter("play", null);
  };
  return (
    <section class={matchIsOn ? "screen title watching" : "screen title"} aria-label="Title" onClick={click}>
      {!matchIsOn && (
        <>
          <h1>
            <Logo />
          </h1>
          <div class="title-fish">
            {[0, 1, 2, 3].map((fish) => <Portrait key={fish} look={{ species: fish, color: fish }} />)}
          </div>
        </>
      )}
      <button type="button" class="primary prompt">
        {usingTouch ? "Tap" : "Press any key"} to {others > 0 ? "join" : "play"}
      </button>
      <p class="tagline">
        {others > 0
          ? `${others} ${others === 1 ? "player is" : "players are"} in the pool already.`
          : "Grab a weapon. Be the last fish swimming."}
      </p>
      {!usingTouch && !matchIsOn && (
        <div class="panel legend">
          <ControlsLegend game={game} device="keys0" />
        </div>
      )}
      <nav class="row">
        {!matchIsOn && (
          <button type="button" onClick={() => game.enter("lobby", null)}>
            <Icon name="shoal" /> Lobby {!usingTouch && <Key label="Esc" />}
          </button>
        )}
        <button type="button" onClick={() => game.open("settings")}>
          <Icon name="sliders" /> Settings
        </button>
        <RoomButton game={game} />
        <ModsButton game={game} />
        <OpenReplayButton game={game} />
      </nav>
    </section>
  );
}

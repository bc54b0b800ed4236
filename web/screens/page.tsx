import type { FunctionComponent, VNode } from "preact";
import type { Game, Screen } from "../game.ts";
import { ReloadNews } from "../inspector/mod.ts";
import { ReplayScreen, SaveReplay } from "../replay/mod.ts";
import { Icon } from "../widgets/mod.ts";
import { Hud } from "./hud.tsx";
import { Lobby } from "./lobby.tsx";
import { Mods } from "./mods.tsx";
import { Pause } from "./pause.tsx";
import { Play } from "./play.tsx";
import { Results } from "./results.tsx";
import { Room } from "./room.tsx";
import { Settings } from "./settings.tsx";
import { Signal } from "./signal.tsx";
import { Title } from "./title.tsx";
import { Trouble } from "./trouble.tsx";

const SCREENS: Readonly<Record<Screen, FunctionComponent<{ game: Game }>>> = {
  title: Title,
  lobby: Lobby,
  play: Play,
  results: Results,
  pause: Pause,
  settings: Settings,
  room: Room,
  mods: Mods,
  replay: ReplayScreen,
  trouble: Trouble,
};

/** All that is laid over the canvas. */
export function Page({ game }: { game: Game }): VNode {
  const screen = game.screen.value;
  const Shown = SCREENS[screen];
  const click = ({ target }: MouseEvent): void => {
    if (target instanceof Element && target.closest("[data-menu] button")) game.sound.play("select");
  };
  return (
    <div class="page" data-screen={screen} data-touch={game.touching.value ? "" : undefined} onClick={click}>
      {game.round.value && <Hud game={game} />}
      <Shown game={game} />
      {game.session.room.value.loading && <p class="loading panel" role="status">Loading mods…</p>}
      <Signal game={game} />
      <ReloadNews inspection={game.inspection} />
      <Notices game={game} />
    </div>
  );
}

function Notices({ game }: { game: Game }): VNode {
  const { session } = game;
  return (
    <div class="notices" role="alert">
      {session.notices.value.map(({ id, title, text, round }) => (
        <div
          key={id}
          class="notice panel"
          onClick={() => session.dismiss(id)}
        >
          <Icon name="warning" />
          <strong>{title}</strong>
          <span>{text}</span>
          {round !== undefined && <SaveReplay game={game} round={round} small />}
        </div>
      ))}
    </div>
  );
}

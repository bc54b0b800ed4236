/** The root component over the canvas: the current screen, the HUD, the connection indicator and notices. */
import type { FunctionComponent, VNode } from "preact";
import type { Game } from "../game.ts";
import { ReloadStatus } from "../inspector/mod.ts";
import { ReplayScreen, SaveReplayButton } from "../replay/mod.ts";
import type { ScreenName } from "../screen_name.ts";
import { Icon } from "../ui/mod.ts";
import { ConnectionIndicator } from "./connection_indicator.tsx";
import { ErrorScreen } from "./error.tsx";
import { LobbyScreen } from "./lobby.tsx";
import { ModsScreen } from "./mods.tsx";
import { PauseScreen } from "./pause.tsx";
import { PlayScreen } from "./play.tsx";
import { ResultsScreen } from "./results.tsx";
import { RoomScreen } from "./room.tsx";
import { RoundHud } from "./round_hud.tsx";
import { SettingsScreen } from "./settings.tsx";
import { TitleScreen } from "./title.tsx";

const SCREENS: Readonly<Record<ScreenName, FunctionComponent<{ game: Game }>>> = {
  title: TitleScreen,
  lobby: LobbyScreen,
  play: PlayScreen,
  results: ResultsScreen,
  pause: PauseScreen,
  settings: SettingsScreen,
  room: RoomScreen,
  mods: ModsScreen,
  replay: ReplayScreen,
  error: ErrorScreen,
};

export function Page({ game }: { game: Game }): VNode {
  const screen = game.screen.value;
  const Shown = SCREENS[screen];
  const click = ({ target }: MouseEvent): void => {
    if (target instanceof Element && target.closest("[data-menu] button")) game.sound.play("select");
  };
  return (
    <div class="page" data-screen={screen} data-touch={game.usingTouch.value ? "" : undefined} onClick={click}>
      {game.round.value && <RoundHud game={game} />}
      <Shown game={game} />
      {game.session.room.value.loading && <p class="loading panel" role="status">Loading mods…</p>}
      <ConnectionIndicator game={game} />
      <ReloadStatus inspector={game.inspector} />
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
          {round !== undefined && <SaveReplayButton game={game} round={round} small />}
        </div>
      ))}
    </div>
  );
}

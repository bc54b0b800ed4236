/** The replay viewer's screen: the scene, HUD and playback controls. It is loaded lazily. */
import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { AudioPlayer } from "../audio/mod.ts";
import { ModWidgets } from "../mod_widgets/mod.ts";
import { Countdown, Hud, Icon, Menu, playerColorStyle } from "../ui/mod.ts";
import { OpeningScreen } from "./lazy_viewer.tsx";
import { openReplay } from "./open_replay.ts";
import { PlaybackControls } from "./playback_controls.tsx";
import { ReplayPlayer } from "./replay_player.ts";

interface Props {
  readonly file: File;
  readonly sound: AudioPlayer;
  readonly close: () => void;
}

/** Opens a replay and plays it over the whole page. */
export function Viewer({ file, sound, close }: Props): VNode {
  const container = useRef<HTMLDivElement>(null);
  const [player, setPlayer] = useState<ReplayPlayer | Error>();
  useEffect(() => {
    const element = container.current!;
    const starting = openReplay(file).then((replay) => ReplayPlayer.start(replay, element, sound));
    starting.then(setPlayer, setPlayer);
    return () => void starting.then((started) => started.close(), () => {});
  }, []);
  return (
    <>
      <div
        ref={container}
        class={player instanceof ReplayPlayer ? "replay-stage showing" : "replay-stage"}
        aria-hidden="true"
      />
      {player instanceof ReplayPlayer
        ? <Overlay player={player} close={close} />
        : <OpeningScreen problem={player?.message} close={close} />}
    </>
  );
}

function Overlay({ player, close }: { player: ReplayPlayer; close: () => void }): VNode {
  const { scoreboard, insets, replay: { manifest: { title, players, items }, urlOf } } = player;
  return (
    <Menu name="replay" label={`Replay: ${title}`}>
      <ModWidgets panels={scoreboard.widgets} seats={players} mine={[]} assetUrl={urlOf} {...insets} />
      <Hud scoreboard={scoreboard} seats={players} items={items} assetUrl={urlOf} top={insets.top} />
      <Countdown seconds={scoreboard.countdown.value} />
      <ResultBanner player={player} />
      <ProblemNotice player={player} />
      <PlaybackControls player={player} />
      <button type="button" class="menu-button" aria-label="Close the replay" onClick={close}>
        <Icon name="cross" />
      </button>
    </Menu>
  );
}

function ResultBanner(
  { player: { result: ending, replay: { manifest: { players } } } }: { player: ReplayPlayer },
): VNode | null {
  if (!ending.value) return null;
  const winner = players[ending.value.winner ?? -1];
  return (
    <h2 class="replay-ending outlined" style={winner && playerColorStyle(winner)}>
      {winner && <bdi class="who">{winner.name}</bdi>}
      {winner ? " wins!" : "No winner"}
    </h2>
  );
}

/** Reports damage to the file at this position, or else the last mod that was stopped before it. */
function ProblemNotice(
  { player: { playback, insets, replay: { manifest } } }: { player: ReplayPlayer },
): VNode {
  const stop = useComputed(() => manifest.stops.findLast(({ tick }) => tick < playback.tick.value || playback.ended))
    .value;
  const problem = playback.problem.value;
  const [title, text] = problem
    ? ["Cannot show this part", problem]
    : stop
    ? [`A mod was stopped ${stop.tick < 0 ? "at the start" : `in tick ${stop.tick}`}`, stop.reason]
    : [];
  return (
    <div class="replay-notices" role="status" style={{ bottom: `${insets.bottom.value}px` }}>
      {title && (
        <div class="notice panel">
          <Icon name="warning" />
          <strong>{title}</strong>
          <span>{text}</span>
        </div>
      )}
    </div>
  );
}

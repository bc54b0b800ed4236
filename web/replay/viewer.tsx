import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Sound } from "../audio/mod.ts";
import { ModWidgets } from "../mod_widgets/mod.ts";
import { Board } from "../screens/hud.tsx";
import { Countdown, Icon, inColorOf, Menu } from "../widgets/mod.ts";
import { openReplay } from "./open_replay.ts";
import { Opening } from "./replay_screen.tsx";
import { Show } from "./show.ts";
import { Transport } from "./transport.tsx";

interface Props {
  readonly file: File;
  readonly sound: Sound;
  readonly close: () => void;
}

/** Opens a replay and plays it over the whole page. */
export function Viewer({ file, sound, close }: Props): VNode {
  const stage = useRef<HTMLDivElement>(null);
  const [show, setShow] = useState<Show | Error>();
  useEffect(() => {
    const element = stage.current!;
    const starting = openReplay(file).then((replay) => Show.start(replay, element, sound));
    starting.then(setShow, setShow);
    return () => void starting.then((started) => started.close(), () => {});
  }, []);
  return (
    <>
      <div ref={stage} class={show instanceof Show ? "replay-stage showing" : "replay-stage"} aria-hidden="true" />
      {show instanceof Show ? <Overlay show={show} close={close} /> : <Opening problem={show?.message} close={close} />}
    </>
  );
}

function Overlay({ show, close }: { show: Show; close: () => void }): VNode {
  const { scoreboard, insets, replay: { programme: { title, players, items }, urlOf } } = show;
  return (
    <Menu name="replay" label={`Replay: ${title}`}>
      <ModWidgets panels={scoreboard.widgets} seats={players} mine={[]} assetUrl={urlOf} {...insets} />
      <Board scoreboard={scoreboard} seats={players} items={items} assetUrl={urlOf} top={insets.top} />
      <Countdown seconds={scoreboard.countdown.value} />
      <Ending show={show} />
      <Troubles show={show} />
      <Transport show={show} />
      <button type="button" class="menu-button" aria-label="Close the replay" onClick={close}>
        <Icon name="cross" />
      </button>
    </Menu>
  );
}

function Ending({ show: { ending, replay: { programme: { players } } } }: { show: Show }): VNode | null {
  if (!ending.value) return null;
  const winner = players[ending.value.winner ?? -1];
  return (
    <h2 class="replay-ending outlined" style={winner && inColorOf(winner)}>
      {winner && <bdi class="who">{winner.name}</bdi>}
      {winner ? " wins!" : "No winner"}
    </h2>
  );
}

/** The last mod to have been stopped by this point, and any damage to the file. */
function Troubles({ show: { projector, insets, replay: { programme } } }: { show: Show }): VNode {
  const stop = useComputed(() => programme.stops.findLast(({ tick }) => tick < projector.tick.value || projector.ended))
    .value;
  const problem = projector.problem.value;
  const [title, text] = problem
    ? ["Cannot show this part", problem]
    : stop
    ? [`A mod was stopped ${stop.tick < 0 ? "at the start" : `in tick ${stop.tick}`}`, stop.reason]
    : [];
  return (
    <div class="replay-troubles" role="status" style={{ bottom: `${insets.bottom.value}px` }}>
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

/** The replay viewer's seek bar, playback buttons and keyboard shortcuts. */
import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { TICKS_PER_SECOND } from "../../engine/ecs/api/time.ts";
import type { ReplayManifest } from "../../engine/replay/mod.ts";
import { Icon, Key, playerColorStyle, useInset } from "../ui/mod.ts";
import { type ReplayPlayback, SPEEDS } from "./playback.ts";
import type { ReplayPlayer } from "./replay_player.ts";

const SKIP_SECONDS = 5;
const FRACTIONS: Readonly<Record<number, string>> = { 0.25: "¼", 0.5: "½" };

const KEYS = new Map<string, (playback: ReplayPlayback) => void>([
  [" ", (it) => it.toggle()],
  ["ArrowLeft", (it) => it.skip(-SKIP_SECONDS)],
  ["ArrowRight", (it) => it.skip(SKIP_SECONDS)],
  ["ArrowDown", (it) => it.shiftSpeed(-1)],
  ["ArrowUp", (it) => it.shiftSpeed(1)],
  [",", (it) => it.step(-1)],
  [".", (it) => it.step(1)],
  ["Home", (it) => it.seek(it.first)],
  ["End", (it) => it.seek(it.last)],
]);

const HINTS: readonly (readonly [string, ...string[]])[] = [
  ["Play", "Space"],
  ["Skip", "←", "→"],
  ["Step", ",", "."],
  ["Speed", "↓", "↑"],
];

export function PlaybackControls({ player }: { player: ReplayPlayer }): VNode {
  const { playback, replay: { manifest } } = player;
  // `useEffect` would run a frame later, and miss a key that is pressed just as the controls appear.
  useLayoutEffect(() => listenToKeys(playback), [playback]);
  return (
    <div class="replay-bar-dock" ref={useInset(player.insets.bottom)}>
      <div class="replay-bar panel">
        <SeekBar playback={playback} manifest={manifest} />
        <div class="replay-bar-buttons">
          <SkipButton playback={playback} seconds={-SKIP_SECONDS} />
          <PlayButton playback={playback} />
          <SkipButton playback={playback} seconds={SKIP_SECONDS} />
        </div>
        <ul class="controls">
          {HINTS.map(([action, ...keys]) => (
            <li key={action}>
              <span class="caps">{keys.map((key) => <Key key={key} label={key} />)}</span> {action}
            </li>
          ))}
        </ul>
        <div class="replay-speeds" role="group" aria-label="Speed">
          {SPEEDS.map((speed) => (
            <button
              key={speed}
              type="button"
              class="small"
              aria-pressed={playback.speed.value === speed}
              onClick={() => playback.speed.value = speed}
            >
              {FRACTIONS[speed] ?? speed}×
            </button>
          ))}
        </div>
      </div>
    </div>
  );
}

function PlayButton({ playback }: { playback: ReplayPlayback }): VNode {
  const [label, icon] = playback.playing.value
    ? ["Pause", "pause"] as const
    : playback.ended
    ? ["Play again", "again"] as const
    : ["Play", "play"] as const;
  return (
    <button type="button" class="primary" data-default aria-label={label} onClick={() => playback.toggle()}>
      <Icon name={icon} />
    </button>
  );
}

function SkipButton({ playback, seconds }: { playback: ReplayPlayback; seconds: number }): VNode {
  const label = `${seconds < 0 ? "Back" : "Forward"} ${SKIP_SECONDS} seconds`;
  return (
    <button type="button" class="small" aria-label={label} onClick={() => playback.skip(seconds)}>
      {seconds < 0 ? "−" : "+"}
      {SKIP_SECONDS} s
    </button>
  );
}

function SeekBar({ playback, manifest }: { playback: ReplayPlayback; manifest: ReplayManifest }): VNode {
  const { first, last } = playback;
  const { kills, stops, players } = manifest;
  const at = (tick: number): { "--at": number } => ({ "--at": Math.min(1, (tick - first) / (last - first || 1)) });
  return (
    <div class="replay-seek">
      <span class="replay-clock">
        <Clock playback={playback} />
      </span>
      <div class="replay-seek-track">
        <div class="replay-seek-marks" aria-hidden="true">
          {kills.filter(({ tick, seat }) => tick >= first && players[seat]).map(({ tick, seat }, index) => (
            <i key={index} style={{ ...playerColorStyle(players[seat]), ...at(tick) }} />
          ))}
          {stops.map(({ tick }, index) => <b key={`stop ${index}`} style={at(Math.max(first, tick))}>!</b>)}
        </div>
        <Slider playback={playback} at={at} />
      </div>
      <span class="replay-clock">{formatClock(last)}</span>
    </div>
  );
}

/** A separate component, so that only it and the clock render again on each tick. */
function Slider({ playback, at }: { playback: ReplayPlayback; at: (tick: number) => { "--at": number } }): VNode {
  const tick = playback.tick.value;
  return (
    <input
      type="range"
      aria-label="Position"
      aria-valuetext={formatClock(tick)}
      min={playback.first}
      max={playback.last}
      value={tick}
      style={at(tick)}
      onInput={({ currentTarget }) => playback.seek(currentTarget.valueAsNumber)}
    />
  );
}

function Clock({ playback: { tick, playing } }: { playback: ReplayPlayback }): VNode {
  return (
    <>
      {formatClock(tick.value)}
      {!playing.value && <small>tick {tick.value}</small>}
    </>
  );
}

function formatClock(tick: number): string {
  const seconds = Math.floor(tick / TICKS_PER_SECOND);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

/** Captures the playback keys before the menus see them, wherever the focus is. Tab and Enter work as usual. */
function listenToKeys(playback: ReplayPlayback): () => void {
  const listeners = new AbortController();
  const options = { capture: true, signal: listeners.signal };
  addEventListener("keydown", (event) => {
    const act = KEYS.get(event.key);
    if (!act || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat || event.key !== " ") act(playback);
  }, options);
  // Firefox presses the focused button when Space comes up.
  addEventListener("keyup", (event) => event.key === " " && event.preventDefault(), options);
  return () => listeners.abort();
}

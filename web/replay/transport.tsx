import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { TICKS_PER_SECOND } from "../../engine/ecs/api/time.ts";
import type { Programme } from "../../engine/replay/mod.ts";
import { Icon, inColorOf, Key, useInset } from "../widgets/mod.ts";
import { type Projector, SPEEDS } from "./projector.ts";
import type { Show } from "./show.ts";

const SKIP_SECONDS = 5;
const FRACTIONS: Readonly<Record<number, string>> = { 0.25: "¼", 0.5: "½" };

const KEYS = new Map<string, (projector: Projector) => void>([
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

/** The seek bar, and the controls under it. */
export function Transport({ show }: { show: Show }): VNode {
  const { projector, replay: { programme } } = show;
  // An ordinary effect would come a picture late, and miss a key that is pressed as the controls appear.
  useLayoutEffect(() => listenToKeys(projector), [projector]);
  return (
    <div class="replay-bar-dock" ref={useInset(show.insets.bottom)}>
      <div class="replay-bar panel">
        <SeekBar projector={projector} programme={programme} />
        <div class="replay-bar-buttons">
          <Skip projector={projector} seconds={-SKIP_SECONDS} />
          <PlayButton projector={projector} />
          <Skip projector={projector} seconds={SKIP_SECONDS} />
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
              aria-pressed={projector.speed.value === speed}
              onClick={() => projector.speed.value = speed}
            >
              {FRACTIONS[speed] ?? speed}×
            </button>
          ))}
        </div>
      </div>
    </div>
  );
}

function PlayButton({ projector }: { projector: Projector }): VNode {
  const [label, icon] = projector.playing.value
    ? ["Pause", "pause"] as const
    : projector.ended
    ? ["Play again", "again"] as const
    : ["Play", "play"] as const;
  return (
    <button type="button" class="primary" data-default aria-label={label} onClick={() => projector.toggle()}>
      <Icon name={icon} />
    </button>
  );
}

function Skip({ projector, seconds }: { projector: Projector; seconds: number }): VNode {
  const label = `${seconds < 0 ? "Back" : "Forward"} ${SKIP_SECONDS} seconds`;
  return (
    <button type="button" class="small" aria-label={label} onClick={() => projector.skip(seconds)}>
      {seconds < 0 ? "−" : "+"}
      {SKIP_SECONDS} s
    </button>
  );
}

function SeekBar({ projector, programme }: { projector: Projector; programme: Programme }): VNode {
  const { first, last } = projector;
  const { kills, stops, players } = programme;
  const at = (tick: number): { "--at": number } => ({ "--at": Math.min(1, (tick - first) / (last - first || 1)) });
  return (
    <div class="replay-seek">
      <span class="replay-clock">
        <Clock projector={projector} />
      </span>
      <div class="replay-seek-track">
        <div class="replay-seek-marks" aria-hidden="true">
          {kills.filter(({ tick, seat }) => tick >= first && players[seat]).map(({ tick, seat }, index) => (
            <i key={index} style={{ ...inColorOf(players[seat]), ...at(tick) }} />
          ))}
          {stops.map(({ tick }, index) => <b key={`stop ${index}`} style={at(Math.max(first, tick))}>!</b>)}
        </div>
        <Slider projector={projector} at={at} />
      </div>
      <span class="replay-clock">{clock(last)}</span>
    </div>
  );
}

/** This and the clock are all that is redrawn at each tick. */
function Slider({ projector, at }: { projector: Projector; at: (tick: number) => { "--at": number } }): VNode {
  const tick = projector.tick.value;
  return (
    <input
      type="range"
      aria-label="Position"
      aria-valuetext={clock(tick)}
      min={projector.first}
      max={projector.last}
      value={tick}
      style={at(tick)}
      onInput={({ currentTarget }) => projector.seek(currentTarget.valueAsNumber)}
    />
  );
}

function Clock({ projector: { tick, playing } }: { projector: Projector }): VNode {
  return (
    <>
      {clock(tick.value)}
      {!playing.value && <small>tick {tick.value}</small>}
    </>
  );
}

function clock(tick: number): string {
  const seconds = Math.floor(tick / TICKS_PER_SECOND);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

/** These keys are taken before the menus see them, wherever the focus is. Tab and Enter work as usual. */
function listenToKeys(projector: Projector): () => void {
  const ending = new AbortController();
  const options = { capture: true, signal: ending.signal };
  addEventListener("keydown", (event) => {
    const act = KEYS.get(event.key);
    if (!act || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat || event.key !== " ") act(projector);
  }, options);
  // Firefox presses the focused button when Space comes up.
  addEventListener("keyup", (event) => event.key === " " && event.preventDefault(), options);
  return () => ending.abort();
}

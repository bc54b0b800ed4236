/** The inspector's bar for controlling time: pause, step, slow down, seek, and rerun the round on edited code. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { TimeView } from "../../engine/protocol/inspector.ts";
import { SPEEDS } from "../../engine/protocol/inspector_requests.ts";
import { Icon } from "../ui/mod.ts";
import { formatTime } from "./format.ts";
import type { InspectorStore } from "./inspector_store.ts";

const NO_ROUND: TimeView = { tick: 0, end: 0, held: false, speed: 1, goal: null, marks: [] };
const MARK_LABELS = { kill: "A kill", reload: "A reload", edit: "An edit by hand", stop: "A mod was stopped" } as const;

export function TimeControlBar({ store }: { store: InspectorStore }): VNode {
  const time = store.state.time.value ?? NO_ROUND;
  const { tick, end, held, goal } = time;
  const past = held && tick < end;
  const play = past ? "Play on from here" : held ? "Play" : "Pause";
  return (
    <fieldset class="time-controls" aria-label="Time" disabled={time === NO_ROUND}>
      <ScrubBar store={store} time={time} />
      <div class="buttons">
        <StepButton store={store} by={-1} />
        <button
          type="button"
          class="small primary"
          aria-label={play}
          title={`${play} (P)${past ? ". What came after is dropped." : ""}`}
          onClick={() => store.send({ do: "hold", held: !held })}
        >
          <Icon name={held ? "play" : "pause"} />
        </button>
        <StepButton store={store} by={1} />
        <div class="choices" role="group" aria-label="Speed">
          {SPEEDS.map((speed) => (
            <button
              key={speed}
              type="button"
              aria-pressed={speed === time.speed}
              onClick={() => store.send({ do: "speed", speed })}
            >
              {speed}×
            </button>
          ))}
        </div>
        <p class="clock">
          <b>{formatTime(tick)}</b>
          <span>{goal !== null ? "Rerunning…" : past ? `tick ${tick} of ${end}` : `tick ${tick}`}</span>
        </p>
        <label class="toggle">
          <input
            type="checkbox"
            checked={store.showOutlines.value}
            onChange={(event) => store.showOutlines.value = event.currentTarget.checked}
          />
          Colliders
        </label>
        <button
          type="button"
          class="small"
          title="Rerun this round's inputs on the code as it is now, up to this tick"
          onClick={() => store.send({ do: "retry" })}
        >
          <Icon name="again" /> Retry with my edit
        </button>
      </div>
    </fieldset>
  );
}

function StepButton({ store, by }: { store: InspectorStore; by: -1 | 1 }): VNode {
  const label = by < 0 ? "Step back" : "Step forward";
  const title = `${label} (${by < 0 ? "," : "."})`;
  return (
    <button
      type="button"
      class="small"
      aria-label={label}
      title={title}
      onClick={() => store.send({ do: "step", by })}
    >
      <svg class="icon icon-play" viewBox="0 0 24 24" aria-hidden="true">
        <path d={by < 0 ? "M19 6v12l-9-6zM5 5v14" : "M5 6v12l9-6zM19 5v14"} />
      </svg>
    </button>
  );
}

function ScrubBar({ store, time }: { store: InspectorStore; time: TimeView }): VNode {
  const { tick, end, goal, marks } = time;
  // The server's reports lag, so the thumb follows the pointer until it is released and a new report arrives.
  const [drag, setDrag] = useState<{ tick: number; down: boolean; time: TimeView }>();
  const at = drag && (drag.down || drag.time === time) ? drag.tick : goal ?? tick;
  const share = (tick: number): string => `${Math.min(1, tick / Math.max(1, end)) * 100}%`;
  return (
    <div class="scrub">
      <div class="track">
        <i class="played" style={{ width: share(tick) }} />
        {marks.map(({ tick, kind }) => (
          <button
            key={`${kind} ${tick}`}
            type="button"
            class={`mark ${kind}`}
            tabIndex={-1}
            title={`${MARK_LABELS[kind]} at ${formatTime(tick)}`}
            style={{ left: share(tick) }}
            onClick={() => store.send({ do: "seek", tick })}
          />
        ))}
      </div>
      <input
        type="range"
        aria-label="Time in the round"
        aria-valuetext={formatTime(at)}
        min={0}
        max={Math.max(1, end)}
        value={at}
        onPointerDown={() => {
          setDrag({ tick: at, down: true, time });
          store.send({ do: "hold", held: true });
        }}
        onPointerUp={({ currentTarget }) => {
          setDrag({ tick: currentTarget.valueAsNumber, down: false, time });
          setTimeout(() => currentTarget.blur());
        }}
        onPointerCancel={() => setDrag(undefined)}
        onInput={({ currentTarget: { valueAsNumber: tick } }) => {
          setDrag((drag) => ({ tick, down: drag?.down ?? false, time }));
          store.sendThrottled({ do: "seek", tick });
        }}
      />
    </div>
  );
}

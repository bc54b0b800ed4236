/** The inspector's Log tab: what mods have logged or thrown, oldest first, with filters. */
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { LogLine } from "../../engine/protocol/inspector.ts";
import { CodeFrame } from "./code_frame.tsx";
import { formatTime } from "./format.ts";
import type { InspectorStore } from "./inspector_store.ts";

const MAX_LINES_SHOWN = 300;
/** Scrolled to within this many pixels of the end, the log follows new lines. */
const FOLLOW_MARGIN = 24;

export function LogPanel({ store }: { store: InspectorStore }): VNode {
  const [chosen, setChosen] = useState("");
  const [problems, setProblems] = useState(false);
  const list = useRef<HTMLOListElement>(null);
  const following = useRef(true);
  const all = store.log.value;
  const mods = [...new Set([...all.map(({ mod }) => mod), chosen])].filter(Boolean).sort();
  const runs = collapseRepeats(
    all.filter(({ mod, level }) => (!chosen || mod === chosen) && (!problems || level === "warn" || level === "error")),
  ).slice(-MAX_LINES_SHOWN);
  useLayoutEffect(() => {
    if (following.current) list.current!.scrollTop = list.current!.scrollHeight;
  });
  return (
    <>
      <div class="toolbar">
        <select aria-label="Mod" value={chosen} onChange={(event) => setChosen(event.currentTarget.value)}>
          <option value="">Every mod</option>
          {mods.map((mod) => <option key={mod} value={mod}>{mod}</option>)}
        </select>
        <label class="toggle">
          <input type="checkbox" checked={problems} onChange={(event) => setProblems(event.currentTarget.checked)} />
          Problems only
        </label>
        <button type="button" class="small" onClick={() => store.send({ do: "clearLog" })}>Clear</button>
      </div>
      <ol
        ref={list}
        class="scroller log"
        aria-label="Log"
        tabIndex={0}
        onScroll={({ currentTarget: it }) =>
          following.current = it.scrollHeight - it.scrollTop - it.clientHeight < FOLLOW_MARGIN}
      >
        {runs.map(({ line, count }) => <Line key={line.serial} store={store} line={line} count={count} />)}
        {runs.length === 0 && (
          <li class="empty">Nothing yet. What a mod logs with console.log, or throws, shows here.</li>
        )}
      </ol>
    </>
  );
}

function Line({ store, line, count }: { store: InspectorStore; line: LogLine; count: number }): VNode {
  const { tick, mod, level, text, excerpt } = line;
  const stack = text.indexOf("\n  at ");
  return (
    <li class={level}>
      <button type="button" class="jump" title={`Go to tick ${tick}`} onClick={() => store.send({ do: "seek", tick })}>
        {formatTime(tick)}
      </button>
      <div>
        <p>
          <span class="tag">{mod}</span> {count > 1 && <b class="badge">×{count}</b>}{" "}
          <bdi>{stack < 0 ? text : text.slice(0, stack)}</bdi>
        </p>
        {stack >= 0 && <p class="terms">{text.slice(stack + 1)}</p>}
        {excerpt && <CodeFrame excerpt={excerpt} />}
      </div>
    </li>
  );
}

/** Merges consecutive identical lines into one, with a count. */
function collapseRepeats(lines: readonly LogLine[]): { line: LogLine; count: number }[] {
  const runs: { line: LogLine; count: number }[] = [];
  for (const line of lines) {
    const last = runs.at(-1);
    if (last?.line.text === line.text && last.line.mod === line.mod && last.line.level === line.level) last.count++;
    else runs.push({ line, count: 1 });
  }
  return runs;
}

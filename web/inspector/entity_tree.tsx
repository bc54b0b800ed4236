import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { TreeRow } from "../../engine/protocol/inspector.ts";
import { MAX_ROWS } from "../../engine/protocol/inspector_requests.ts";
import type { Probe } from "./probe.ts";

const ROW_REM = 1.75;
/** Rows beyond each edge, which cover the wait for the next report while scrolling. */
const SPARE = 20;
const DEEPEST_INDENT = 10;

/** The tree of entities. Only the rows that are in view are ever sent or drawn. */
export function EntityTree({ probe }: { probe: Probe }): VNode {
  const list = useRef<HTMLDivElement>(null);
  const { first = 0, total = 0, rows = [] } = probe.state.tree.value ?? {};
  const selected = probe.state.selected.value?.entity;
  const rowHeight = (): number => ROW_REM * parseFloat(getComputedStyle(document.documentElement).fontSize);

  const measure = (): void => {
    const { scrollTop, clientHeight } = list.current!;
    probe.treeScroll = scrollTop;
    const count = Math.min(MAX_ROWS, Math.ceil(clientHeight / rowHeight()) + 2 * SPARE);
    const first = Math.max(0, Math.floor(scrollTop / rowHeight()) - SPARE);
    const asked = probe.rows.value;
    if (first !== asked.first || count !== asked.count) probe.rows.value = { first, count };
  };
  useLayoutEffect(() => {
    list.current!.scrollTop = probe.treeScroll;
    const observer = new ResizeObserver(measure);
    observer.observe(list.current!);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (!probe.reveal.value) return;
    const { scrollTop, clientHeight } = list.current!;
    const top = probe.reveal.value.row * rowHeight();
    const inView = top >= scrollTop && top + rowHeight() <= scrollTop + clientHeight;
    if (!inView) list.current!.scrollTop = top - (clientHeight - rowHeight()) / 2;
    probe.reveal.value = null;
  }, [probe.reveal.value]);

  const fold = ({ key, open }: TreeRow): void => probe.ask({ do: "fold", row: key, open: !open });
  const walk = (event: KeyboardEvent): void => {
    const entities = rows.filter(({ entity }) => entity !== null);
    const at = entities.findIndex(({ entity }) => entity === selected);
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (by && entities[at + by]) probe.select(entities[at + by].entity);
    const open = entities[at]?.open;
    if ((event.key === "ArrowLeft" && open === true) || (event.key === "ArrowRight" && open === false)) {
      fold(entities[at]);
    }
    if (event.key.startsWith("Arrow")) event.preventDefault();
  };
  return (
    <div ref={list} class="tree" role="tree" aria-label="Entities" tabIndex={0} onScroll={measure} onKeyDown={walk}>
      <div style={{ height: `${total * ROW_REM}rem`, paddingTop: `${first * ROW_REM}rem` }}>
        {rows.map((row) => (
          <div
            key={row.key}
            role="treeitem"
            class={row.entity === null ? "group" : undefined}
            aria-level={row.depth + 1}
            aria-selected={row.entity === selected}
            aria-expanded={row.open ?? undefined}
            style={{ height: `${ROW_REM}rem`, paddingLeft: `${Math.min(row.depth, DEEPEST_INDENT) * 0.8}rem` }}
            onClick={() => row.entity === null ? fold(row) : probe.select(row.entity)}
          >
            {row.open === null ? <i class="twisty" /> : (
              <button
                type="button"
                class="twisty plain"
                tabIndex={row.entity === null ? 0 : -1}
                aria-label={`${row.open ? "Fold" : "Unfold"} ${row.label}`}
                onClick={(event) => {
                  event.stopPropagation();
                  fold(row);
                }}
              />
            )}
            <bdi>{row.label}</bdi>
            <span class="detail">{row.detail}</span>
            {row.entity !== null && <span class="id">#{row.entity}</span>}
          </div>
        ))}
      </div>
      {probe.state.tree.value?.total === 0 && <p class="empty">No entity matches that.</p>}
    </div>
  );
}

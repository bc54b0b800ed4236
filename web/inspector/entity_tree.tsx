/** The inspector's tree of entities. It is virtualised: the server sends only the rows in and near the viewport. */
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { TreeRow } from "../../engine/protocol/inspector.ts";
import { MAX_ROWS } from "../../engine/protocol/inspector_requests.ts";
import type { InspectorStore } from "./inspector_store.ts";

const ROW_REM = 1.75;
/** Extra rows requested beyond each edge, so that scrolling shows no gap while the next report is on its way. */
const OVERSCAN_ROWS = 20;
const MAX_INDENT = 10;

export function EntityTree({ store }: { store: InspectorStore }): VNode {
  const list = useRef<HTMLDivElement>(null);
  const { first = 0, total = 0, rows = [] } = store.state.tree.value ?? {};
  const selected = store.state.selected.value?.entity;
  const rowHeight = (): number => ROW_REM * parseFloat(getComputedStyle(document.documentElement).fontSize);

  const measure = (): void => {
    const { scrollTop, clientHeight } = list.current!;
    store.treeScroll = scrollTop;
    const count = Math.min(MAX_ROWS, Math.ceil(clientHeight / rowHeight()) + 2 * OVERSCAN_ROWS);
    const first = Math.max(0, Math.floor(scrollTop / rowHeight()) - OVERSCAN_ROWS);
    const asked = store.rows.value;
    if (first !== asked.first || count !== asked.count) store.rows.value = { first, count };
  };
  useLayoutEffect(() => {
    list.current!.scrollTop = store.treeScroll;
    const observer = new ResizeObserver(measure);
    observer.observe(list.current!);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (!store.reveal.value) return;
    const { scrollTop, clientHeight } = list.current!;
    const top = store.reveal.value.row * rowHeight();
    const inView = top >= scrollTop && top + rowHeight() <= scrollTop + clientHeight;
    if (!inView) list.current!.scrollTop = top - (clientHeight - rowHeight()) / 2;
    store.reveal.value = null;
  }, [store.reveal.value]);

  const toggleRow = ({ key, open }: TreeRow): void => store.send({ do: "fold", row: key, open: !open });
  const onKeyDown = (event: KeyboardEvent): void => {
    const entities = rows.filter(({ entity }) => entity !== null);
    const at = entities.findIndex(({ entity }) => entity === selected);
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (by && entities[at + by]) store.select(entities[at + by].entity);
    const open = entities[at]?.open;
    if ((event.key === "ArrowLeft" && open === true) || (event.key === "ArrowRight" && open === false)) {
      toggleRow(entities[at]);
    }
    if (event.key.startsWith("Arrow")) event.preventDefault();
  };
  return (
    <div
      ref={list}
      class="tree"
      role="tree"
      aria-label="Entities"
      tabIndex={0}
      onScroll={measure}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: `${total * ROW_REM}rem`, paddingTop: `${first * ROW_REM}rem` }}>
        {rows.map((row) => (
          <div
            key={row.key}
            role="treeitem"
            class={row.entity === null ? "group" : undefined}
            aria-level={row.depth + 1}
            aria-selected={row.entity === selected}
            aria-expanded={row.open ?? undefined}
            style={{ height: `${ROW_REM}rem`, paddingLeft: `${Math.min(row.depth, MAX_INDENT) * 0.8}rem` }}
            onClick={() => row.entity === null ? toggleRow(row) : store.select(row.entity)}
          >
            {row.open === null ? <i class="twisty" /> : (
              <button
                type="button"
                class="twisty plain"
                tabIndex={row.entity === null ? 0 : -1}
                aria-label={`${row.open ? "Fold" : "Unfold"} ${row.label}`}
                onClick={(event) => {
                  event.stopPropagation();
                  toggleRow(row);
                }}
              />
            )}
            <bdi>{row.label}</bdi>
            <span class="detail">{row.detail}</span>
            {row.entity !== null && <span class="id">#{row.entity}</span>}
          </div>
        ))}
      </div>
      {store.state.tree.value?.total === 0 && <p class="empty">No entity matches that.</p>}
    </div>
  );
}

/**
 * The open inspector: tabbed panels beside the game, time controls under it, and collider outlines over it. This is the
 * entry of the inspector's lazily loaded code.
 */
import type { FunctionComponent, VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Panel } from "../../engine/protocol/inspector_requests.ts";
import { Icon } from "../ui/mod.ts";
import { openColliderOverlay } from "./collider_overlay.ts";
import { EntitiesPanel } from "./entities_panel.tsx";
import type { InspectorContext } from "./inspector_context.ts";
import { InspectorStore } from "./inspector_store.ts";
import { createKeyboardHandlers, listenForShortcuts } from "./keyboard.ts";
import { LogPanel } from "./log_panel.tsx";
import { ResourcesPanel } from "./resources_panel.tsx";
import { TimeControlBar } from "./time_controls.tsx";
import { TypesPanel } from "./types_panel.tsx";
import { UsagePanel } from "./usage_panel.tsx";

const TABS: Readonly<Record<Panel["name"], readonly [string, FunctionComponent<{ store: InspectorStore }>]>> = {
  entities: ["Entities", EntitiesPanel],
  resources: ["Resources", ResourcesPanel],
  types: ["Access", TypesPanel],
  log: ["Log", LogPanel],
  usage: ["Usage", UsagePanel],
};

export function Dock({ game }: { game: InspectorContext }): VNode {
  const store = useMemo(() => new InspectorStore(game.session), []);
  const keyboardHandlers = useMemo(createKeyboardHandlers, []);
  useEffect(() => {
    game.inspector.onReport = (report) => store.receive(report);
    const cleanups = [store.start(), openColliderOverlay(game, store), listenForShortcuts(game, store)];
    return () => {
      game.inspector.onReport = undefined;
      for (const cleanup of cleanups) cleanup();
    };
  }, []);
  const tab = store.tab.value;
  const Shown = TABS[tab][1];
  return (
    <aside class="inspector" aria-label="Inspector" {...keyboardHandlers}>
      <div class="dock">
        <header>
          <Tabs store={store} />
          <button type="button" class="small" aria-label="Close inspector" onClick={() => game.inspector.toggle()}>
            <Icon name="cross" />
          </button>
        </header>
        <div class="dock-panel" role="tabpanel" aria-labelledby={`inspector-tab-${tab}`}>
          <Body store={store} Shown={Shown} />
        </div>
        <ErrorBar store={store} />
      </div>
      <TimeControlBar store={store} />
    </aside>
  );
}

function Body({ store, Shown }: { store: InspectorStore; Shown: FunctionComponent<{ store: InspectorStore }> }): VNode {
  return store.playing.value || Shown === LogPanel
    ? <Shown store={store} />
    : <p class="empty">There is no world between rounds. Start one to look inside it.</p>;
}

function Tabs({ store }: { store: InspectorStore }): VNode {
  const names = Object.keys(TABS) as Panel["name"][];
  const errors = store.log.value.filter(({ level }) => level === "error").length;
  const move = (event: KeyboardEvent): void => {
    const by = { ArrowLeft: names.length - 1, ArrowRight: 1 }[event.key];
    if (!by) return;
    store.tab.value = names[(names.indexOf(store.tab.value) + by) % names.length];
    document.getElementById(`inspector-tab-${store.tab.value}`)?.focus();
  };
  return (
    <div role="tablist" onKeyDown={move}>
      {names.map((name) => (
        <button
          key={name}
          id={`inspector-tab-${name}`}
          type="button"
          role="tab"
          aria-selected={name === store.tab.value}
          tabIndex={name === store.tab.value ? 0 : -1}
          onClick={() => store.tab.value = name}
        >
          {TABS[name][0]}
          {name === "log" && errors > 0 && <b class="badge" title="Errors">{errors > 99 ? "99+" : errors}</b>}
        </button>
      ))}
    </div>
  );
}

function ErrorBar({ store: { error } }: { store: InspectorStore }): VNode | null {
  return error.value === null ? null : (
    <p class="error-bar" role="alert">
      <span>{error.value}</span>
      <button type="button" class="plain" aria-label="Dismiss" onClick={() => error.value = null}>
        <Icon name="cross" />
      </button>
    </p>
  );
}

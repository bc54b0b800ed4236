import type { FunctionComponent, VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Panel } from "../../engine/protocol/inspector_requests.ts";
import type { Game } from "../game.ts";
import { Icon } from "../widgets/mod.ts";
import { EntitiesPanel } from "./entities_panel.tsx";
import { keyboardSharing, listenForShortcuts } from "./keys.ts";
import { LogPanel } from "./log_panel.tsx";
import { openOverlay } from "./overlay.ts";
import { Probe } from "./probe.ts";
import { ResourcesPanel } from "./resources_panel.tsx";
import { Transport } from "./transport.tsx";
import { TypesPanel } from "./types_panel.tsx";
import { UsagePanel } from "./usage_panel.tsx";

const TABS: Readonly<Record<Panel["name"], readonly [string, FunctionComponent<{ probe: Probe }>]>> = {
  entities: ["Entities", EntitiesPanel],
  resources: ["Resources", ResourcesPanel],
  types: ["Access", TypesPanel],
  log: ["Log", LogPanel],
  usage: ["Usage", UsagePanel],
};

/** The inspector: its panels beside the game, the round's clock under it, and the outlines over it. */
export function Dock({ game }: { game: Game }): VNode {
  const probe = useMemo(() => new Probe(game.session), []);
  const sharing = useMemo(keyboardSharing, []);
  useEffect(() => {
    game.inspection.onReport = (report) => probe.take(report);
    const endings = [probe.start(), openOverlay(game, probe), listenForShortcuts(game, probe)];
    return () => {
      game.inspection.onReport = undefined;
      for (const end of endings) end();
    };
  }, []);
  const tab = probe.tab.value;
  const Shown = TABS[tab][1];
  return (
    <aside class="inspector" aria-label="Inspector" {...sharing}>
      <div class="dock">
        <header>
          <Tabs probe={probe} />
          <button type="button" class="small" aria-label="Close inspector" onClick={() => game.inspection.toggle()}>
            <Icon name="cross" />
          </button>
        </header>
        <div class="dock-panel" role="tabpanel" aria-labelledby={`inspector-tab-${tab}`}>
          <Body probe={probe} Shown={Shown} />
        </div>
        <Refusal probe={probe} />
      </div>
      <Transport probe={probe} />
    </aside>
  );
}

function Body({ probe, Shown }: { probe: Probe; Shown: FunctionComponent<{ probe: Probe }> }): VNode {
  return probe.playing.value || Shown === LogPanel
    ? <Shown probe={probe} />
    : <p class="empty">There is no world between rounds. Start one to look inside it.</p>;
}

function Tabs({ probe }: { probe: Probe }): VNode {
  const names = Object.keys(TABS) as Panel["name"][];
  const errors = probe.log.value.filter(({ level }) => level === "error").length;
  const move = (event: KeyboardEvent): void => {
    const by = { ArrowLeft: names.length - 1, ArrowRight: 1 }[event.key];
    if (!by) return;
    probe.tab.value = names[(names.indexOf(probe.tab.value) + by) % names.length];
    document.getElementById(`inspector-tab-${probe.tab.value}`)?.focus();
  };
  return (
    <div role="tablist" onKeyDown={move}>
      {names.map((name) => (
        <button
          key={name}
          id={`inspector-tab-${name}`}
          type="button"
          role="tab"
          aria-selected={name === probe.tab.value}
          tabIndex={name === probe.tab.value ? 0 : -1}
          onClick={() => probe.tab.value = name}
        >
          {TABS[name][0]}
          {name === "log" && errors > 0 && <b class="badge" title="Errors">{errors > 99 ? "99+" : errors}</b>}
        </button>
      ))}
    </div>
  );
}

function Refusal({ probe: { refusal } }: { probe: Probe }): VNode | null {
  return refusal.value === null ? null : (
    <p class="refusal" role="alert">
      <span>{refusal.value}</span>
      <button type="button" class="plain" aria-label="Dismiss" onClick={() => refusal.value = null}>
        <Icon name="cross" />
      </button>
    </p>
  );
}

import type { VNode } from "preact";
import type { Probe } from "./probe.ts";
import { SearchBox } from "./search_box.tsx";
import { ValueCards } from "./value_cards.tsx";

/** The world's resources. */
export function ResourcesPanel({ probe }: { probe: Probe }): VNode {
  const view = probe.state.resources.value;
  return (
    <>
      <SearchBox text={probe.search.resources} label="Search resources" hint="Name or mod" />
      <div class="scroller">
        {view && <ValueCards probe={probe} entity={null} view={view} />}
        {view?.values.length === 0 && <p class="empty">No resource matches that.</p>}
      </div>
    </>
  );
}

/** The inspector's Resources tab: a searchable, editable list of the world's resources. */
import type { VNode } from "preact";
import type { InspectorStore } from "./inspector_store.ts";
import { SearchBox } from "./search_box.tsx";
import { ValueCards } from "./value_cards.tsx";

export function ResourcesPanel({ store }: { store: InspectorStore }): VNode {
  const view = store.state.resources.value;
  return (
    <>
      <SearchBox text={store.search.resources} label="Search resources" hint="Name or mod" />
      <div class="scroller">
        {view && <ValueCards store={store} entity={null} view={view} />}
        {view?.values.length === 0 && <p class="empty">No resource matches that.</p>}
      </div>
    </>
  );
}

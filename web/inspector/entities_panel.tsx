/** The inspector's Entities tab: a searchable tree of entities, and below it the selected entity's components. */
import { Fragment, type VNode } from "preact";
import type { EntityView, FieldView } from "../../engine/protocol/inspector.ts";
import { Icon } from "../ui/mod.ts";
import { EntityTree } from "./entity_tree.tsx";
import { EntityLink, FieldEditor } from "./field_editor.tsx";
import { formatOwner } from "./format.ts";
import type { InspectorStore } from "./inspector_store.ts";
import { SearchBox } from "./search_box.tsx";
import { ValueCards } from "./value_cards.tsx";

export function EntitiesPanel({ store }: { store: InspectorStore }): VNode {
  const selected = store.state.selected.value;
  return (
    <>
      <SearchBox text={store.search.entities} label="Search entities" hint="Name, component, mod or #id">
        <EntityCount store={store} />
      </SearchBox>
      <EntityTree store={store} />
      {selected
        ? <SelectedEntity key={selected.entity} store={store} view={selected} />
        : <p class="footnote">Pick an entity here, or click one in the game. Click again for what lies under it.</p>}
    </>
  );
}

function EntityCount({ store }: { store: InspectorStore }): VNode {
  const { total = 0, entities = 0 } = store.state.tree.value ?? {};
  const found = store.search.entities.value.trim() && `${total.toLocaleString("en-US")} of `;
  return <span class="count">{found}{entities.toLocaleString("en-US")} entities</span>;
}

function SelectedEntity({ store, view }: { store: InspectorStore; view: EntityView }): VNode {
  const { entity, alive, credit, spawnedBy, disabledBy, ancestors, labels } = view;
  return (
    <section class="selected" aria-label="Selected entity">
      <header>
        <div>
          {ancestors.length > 0 && (
            <nav aria-label="Ancestors">
              {ancestors.map((it) => (
                <Fragment key={it}>
                  <EntityLink store={store} entity={it} labels={labels} /> ›
                </Fragment>
              ))}
            </nav>
          )}
          <h3>
            <bdi>{labels[entity] ?? "Not in the world"}</bdi>
          </h3>
          <span class="id">
            #{entity}
            {alive && (
              <>
                {" · "}Spawned by <bdi>{formatOwner(credit)}</bdi>
                {spawnedBy && (
                  <>
                    , in <bdi>{spawnedBy}</bdi>
                  </>
                )}
              </>
            )}
          </span>
        </div>
        {alive && (
          <button type="button" class="small danger" onClick={() => store.edit({ kind: "despawn", entity })}>
            Despawn
          </button>
        )}
        <button type="button" class="plain" aria-label="Deselect" onClick={() => store.select(null)}>
          <Icon name="cross" />
        </button>
      </header>
      {alive
        ? (
          <div class="scroller">
            {disabledBy.length > 0 && (
              <p class="footnote">
                Disabled: only queries that name <bdi>{disabledBy.join(" and ")}</bdi> see it.
              </p>
            )}
            <ParentAndAddFields store={store} view={view} />
            <ValueCards store={store} entity={entity} view={view} />
          </div>
        )
        : <p class="empty">It has been despawned, or has yet to be spawned. Scrub to a time when it was there.</p>}
    </section>
  );
}

/** Fields for changing the entity's parent and for adding a component. */
function ParentAndAddFields(
  { store, view: { entity, ancestors, values, labels } }: { store: InspectorStore; view: EntityView },
): VNode {
  const types = store.state.types.value ?? [];
  const childOf = types.find(({ name, mod }) => name === "ChildOf" && mod === "")?.id ?? "";
  const parent: FieldView = { name: "parent", kind: "entity", value: ancestors.at(-1) ?? null };
  const addable = types.filter(({ id, kind, special }) =>
    kind === "component" && !special && !values.some((value) => value.id === id)
  );
  return (
    <div class="fields structure">
      <span>Parent</span>
      <FieldEditor
        store={store}
        label="Parent"
        field={parent}
        labels={labels}
        set={(parent) =>
          store.edit(
            parent === null
              ? { kind: "remove", entity, type: childOf }
              : { kind: "set", entity, type: childOf, fields: { parent } },
          )}
      />
      <span>Add</span>
      <select
        aria-label="Add a component"
        onChange={({ currentTarget: select }) => {
          if (select.value) store.edit({ kind: "set", entity, type: select.value, fields: {} });
          select.value = "";
        }}
      >
        <option value="">A component…</option>
        {addable.map(({ id, name, mod }) => <option key={id} value={id}>{name}{mod && ` (${mod})`}</option>)}
      </select>
    </div>
  );
}

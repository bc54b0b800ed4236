/** The inspector's cards for components and resources, each with its change ticks and an editor for every field. */
import { Fragment, type VNode } from "preact";
import type { ValuesView } from "../../engine/protocol/inspector.ts";
import { Icon } from "../ui/mod.ts";
import { FieldEditor } from "./field_editor.tsx";
import type { InspectorStore } from "./inspector_store.ts";

/** Shows an entity's components, or resources if `entity` is null. */
export function ValueCards(
  { store, entity, view }: { store: InspectorStore; entity: number | null; view: ValuesView },
): VNode {
  return (
    <>
      {view.values.map(({ id: type, name, mod, locked, added, changed, fields }) => (
        <section key={type} class="value-card" aria-label={name}>
          <header>
            <h4>
              <bdi>{name}</bdi>
            </h4>
            {mod && <span class="tag">{mod}</span>}
            <button
              type="button"
              class="jump"
              aria-label={`Who uses ${name}?`}
              onClick={() =>
                store.showType(type)}
            >
              Who uses it?
            </button>
            {entity !== null && !locked && (
              <button
                type="button"
                class="plain"
                aria-label={`Remove ${name}`}
                title="Remove"
                onClick={() => store.edit({ kind: "remove", entity, type })}
              >
                <Icon name="cross" />
              </button>
            )}
          </header>
          <p class="change-ticks">
            Added <TickLink store={store} tick={added} recordedFrom={view.recordedFrom} />
            {changed !== added && (
              <>
                , changed <TickLink store={store} tick={changed} recordedFrom={view.recordedFrom} />
              </>
            )}
          </p>
          {fields.length > 0 && (
            <div class="fields">
              {fields.map((field) => (
                <Fragment key={field.name}>
                  <span title={`${field.name}: ${field.item ? `list of ${field.item}` : field.kind}`}>
                    {field.name}
                  </span>
                  <FieldEditor
                    store={store}
                    label={`${name}.${field.name}`}
                    field={field}
                    labels={view.labels}
                    set={locked
                      ? undefined
                      : (value, streaming) =>
                        store.edit({ kind: "set", entity, type, fields: { [field.name]: value } }, streaming)}
                  />
                </Fragment>
              ))}
            </div>
          )}
        </section>
      ))}
      {view.omitted > 0 && <p class="footnote">And {view.omitted} more.</p>}
    </>
  );
}

/** The tick of a change, as a link to the moment just after it. A null tick is from before the recording began. */
function TickLink(
  { store, tick, recordedFrom }: { store: InspectorStore; tick: number | null; recordedFrom: number },
): VNode {
  if (tick === null) return <>before tick {recordedFrom}</>;
  return (
    <>
      on{" "}
      <button
        type="button"
        class="jump"
        title="Go to the end of this tick"
        onClick={() => store.send({ do: "seek", tick: tick + 1 })}
      >
        tick {tick}
      </button>
    </>
  );
}

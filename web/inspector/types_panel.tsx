/**
 * The inspector's Access tab: every component, resource and event type, and which routines declare access to the chosen
 * one.
 */
import type { VNode } from "preact";
import type {
  AccessRole,
  AccessView,
  FieldView,
  MarkerView,
  TypeView,
  UseView,
} from "../../engine/protocol/inspector.ts";
import { formatField } from "./field_text.ts";
import { formatOwner } from "./format.ts";
import type { InspectorStore } from "./inspector_store.ts";
import { SearchBox } from "./search_box.tsx";

const KINDS: readonly TypeView["kind"][] = ["component", "resource", "event"];
const ROLES: Readonly<Record<AccessRole, string>> = {
  writes: "Written by",
  reads: "Read by",
  filters: "Filtered on by",
  reacts: "Observers, hooks and readers",
};
const EFFECTS: Readonly<Record<MarkerView["effect"], string>> = {
  excludes: "hides it from",
  needed: "is needed by",
  tested: "is tested by",
};

export function TypesPanel({ store }: { store: InspectorStore }): VNode {
  const wanted = store.search.types.value.trim().toLowerCase();
  const types = (store.state.types.value ?? []).filter(({ name, mod, kind }) =>
    `${name} ${formatOwner(mod)} ${kind}`.toLowerCase().includes(wanted)
  );
  const kinds = KINDS.filter((kind) => types.some((type) => type.kind === kind));
  const access = store.type.value === null ? null : store.state.access.value;
  return (
    <>
      <SearchBox text={store.search.types} label="Search types" hint="Component, resource, event or mod" />
      <div class="tree type-list">
        {kinds.map((kind) => (
          <section key={kind}>
            <h4>{kind}s</h4>
            <Chips store={store} types={types.filter((type) => type.kind === kind)} />
          </section>
        ))}
        {types.length === 0 && <p class="empty">No type matches that.</p>}
      </div>
      {access
        ? <AccessDetails key={access.type.id} store={store} access={access} />
        : <p class="footnote">Pick a type to see what it requires, who uses it, and which markers affect it.</p>}
    </>
  );
}

function AccessDetails({ store, access }: { store: InspectorStore; access: AccessView }): VNode {
  const { type, fields, requires, requiredBy, uses, markers } = access;
  const related = Object.entries({ "Requires": requires, "Required by": requiredBy }).filter(([, all]) =>
    all.length > 0
  );
  const roles = (Object.keys(ROLES) as AccessRole[]).filter((role) => uses[role].length > 0);
  return (
    <section class="selected" aria-label={`Access to ${type.name}`}>
      <header>
        <div>
          <h3>
            <bdi>{type.name}</bdi>
          </h3>
          <span class="id">{type.kind} · {formatOwner(type.mod)} · {type.id}</span>
        </div>
      </header>
      <div class="scroller access">
        {fields.length > 0 && <p class="terms">{fields.map(declarationOf).join(", ")}</p>}
        {related.map(([title, types]) => (
          <section key={title} aria-label={title}>
            <h4>{title}</h4>
            <Chips store={store} types={types} />
          </section>
        ))}
        {markers.length > 0 && (
          <section aria-label="Markers that affect it">
            <h4>Markers that affect it</h4>
            <ul>
              {markers.map(({ type, effect, routines }) => (
                <li key={`${type.id} ${effect}`} class={`marker ${effect}`}>
                  <Chip store={store} type={type} /> <b>{EFFECTS[effect]}</b> {routines.join(", ")}
                </li>
              ))}
            </ul>
          </section>
        )}
        {roles.map((role) => (
          <section key={role} aria-label={ROLES[role]}>
            <h4>{ROLES[role]}</h4>
            <ul>{uses[role].map((use, index) => <RoutineUse key={index} use={use} />)}</ul>
          </section>
        ))}
        <p class="footnote">
          {roles.length === 0 && "No routine declares it. "}
          Commands, exclusive code and spatial queries declare nothing, so they are not here.
          {type.kind === "component" &&
            " A disabling component, such as Disabled, hides an entity from every query that does not name it."}
        </p>
      </div>
    </section>
  );
}

/** Formats a field with its default value, as in `speed: f64 = 180`. */
function declarationOf(field: FieldView): string {
  const kind = field.item ? `list<${field.item}>` : field.kind;
  return `${field.name}: ${kind} = ${formatField(field, false) || (field.value === null ? "null" : '""')}`;
}

function RoutineUse({ use: { label, mod, stage, terms } }: { use: UseView }): VNode {
  return (
    <li>
      <bdi>{label}</bdi> {mod && <span class="tag">{mod}</span>} <span class="id">{stage}</span>
      <p class="terms">{terms}</p>
    </li>
  );
}

function Chips({ store, types }: { store: InspectorStore; types: readonly TypeView[] }): VNode {
  return <div class="type-chips">{types.map((type) => <Chip key={type.id} store={store} type={type} />)}</div>;
}

function Chip({ store, type: { id, name, mod } }: { store: InspectorStore; type: TypeView }): VNode {
  return (
    <button
      type="button"
      class={mod ? "type modded" : "type"}
      title={formatOwner(mod)}
      aria-pressed={id === store.type.value}
      onClick={() => store.showType(id)}
    >
      <bdi>{name}</bdi>
    </button>
  );
}

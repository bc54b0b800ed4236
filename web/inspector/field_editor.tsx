/** The inspector's input controls for one field of a component or resource. */
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { FieldView, ValuesView } from "../../engine/protocol/inspector.ts";
import type { FieldValue } from "../../engine/protocol/inspector_requests.ts";
import { colorNumber, cssColor } from "../art/mod.ts";
import { assetUrl } from "../session/mod.ts";
import { formatField, isNumeric, parseField } from "./field_text.ts";
import type { InspectorStore } from "./inspector_store.ts";

interface Props {
  store: InspectorStore;
  label: string;
  field: FieldView;
  labels: ValuesView["labels"];
  /** Sets the field. Without it, the field is read-only. */
  set?: (value: FieldValue, streaming?: boolean) => void;
}

/** The control that suits a field's kind. */
export function FieldEditor(props: Props): VNode {
  const { store, label, field, labels } = props;
  const { name, kind, item, value, length } = field;
  // A value with a `length` arrived truncated. It is read-only, since sending it back would lose the rest.
  const set = length === undefined ? props.set : undefined;
  const common = { "aria-label": label, disabled: !set };
  if (kind === "bool") {
    return (
      <label class="toggle">
        <input
          type="checkbox"
          {...common}
          checked={value === true}
          onChange={(it) => set?.(it.currentTarget.checked)}
        />
        {String(value)}
      </label>
    );
  }
  if (kind === "enum") {
    return (
      <select {...common} value={value as string} onChange={(event) => set?.(event.currentTarget.value)}>
        {field.options!.map((option) => <option key={option} value={option}>{option}</option>)}
      </select>
    );
  }
  const linked = (item ?? kind) === "entity" ? [value ?? []].flat() as number[] : [];
  const isColor = kind === "u32" && /tint|colou?r/i.test(name) && (value as number) <= 0xffffff;
  return (
    <div class="editor" data-kind={kind}>
      {isColor && (
        <input
          type="color"
          {...common}
          aria-label={`${label} as a colour`}
          value={cssColor(value as number)}
          onInput={(event) => set?.(colorNumber(event.currentTarget.value), true)}
        />
      )}
      {kind === "asset" && /:.*\.(svg|png|jpe?g|webp)$/i.test(value as string) && (
        <img
          key={value}
          src={assetUrl(value as string)}
          alt=""
          onError={(event) => event.currentTarget.hidden = true}
        />
      )}
      {(set || linked.length === 0) && <TextField {...props} set={set} hex={isColor} />}
      {linked.map((entity, index) => <EntityLink key={index} store={store} entity={entity} labels={labels} />)}
      {length !== undefined && <span class="id">The start of {length.toLocaleString("en-US")}, too long to edit</span>}
    </div>
  );
}

/** An entity's name, as a button that selects the entity. */
export function EntityLink({ store, entity, labels }: Pick<Props, "store" | "labels"> & { entity: number }): VNode {
  return Object.hasOwn(labels, entity)
    ? (
      <button type="button" class="jump" title={`#${entity}`} onClick={() => store.select(entity)}>
        <bdi>{labels[entity]}</bdi>
      </button>
    )
    : <span class="id">gone</span>;
}

/** Shows the live value until it is focused. Enter or moving the focus away commits the edit, and Escape cancels it. */
function TextField({ store, label, field, set, hex }: Props & { hex: boolean }): VNode {
  const [draft, setDraft] = useState<string>();
  const edited = useRef(false);
  const text = (exact: boolean): string =>
    hex ? cssColor(field.value as number).replace("#", "0x") : formatField(field, exact);
  const commit = (typed: string): void => {
    if (!edited.current) return;
    edited.current = false;
    const read = parseField(field, typed);
    if ("value" in read) set?.(read.value);
    else store.error.value = `Cannot set ${label}: it must be ${read.wanted}.`;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const input = event.currentTarget as HTMLInputElement;
    if (event.key === "Escape") edited.current = false;
    if (event.key === "Enter") input.blur();
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const read = parseField(field, input.value);
    if (!direction || !set || !isNumeric(field) || !("value" in read)) return;
    event.preventDefault();
    const step = event.shiftKey ? 10 : event.altKey && field.kind.startsWith("f") ? 0.1 : 1;
    const value = Number(((read.value as number) + direction * step).toPrecision(12));
    edited.current = false;
    setDraft(String(value));
    set(value, true);
  };
  return (
    <input
      type="text"
      aria-label={label}
      placeholder={field.kind === "entity" ? "none" : undefined}
      spellcheck={false}
      autocomplete="off"
      readOnly={!set}
      value={draft ?? text(false)}
      onFocus={({ currentTarget: input }) => {
        setDraft(input.value = text(true));
        input.select();
      }}
      onInput={(event) => {
        edited.current = true;
        setDraft(event.currentTarget.value);
      }}
      onKeyDown={onKeyDown}
      onBlur={(event) => {
        commit(event.currentTarget.value);
        setDraft(undefined);
      }}
    />
  );
}

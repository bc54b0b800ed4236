/** Converts a type's field definitions to and from JSON. Both the host and the guest use it. */
import type { FieldKind, Fields, Schema } from "../../engine/ecs/internal.ts";
import { type Field, field } from "../../engine/ecs/mod.ts";

/** A field as JSON. */
export interface WireField {
  readonly kind: FieldKind;
  readonly initial: unknown;
  readonly options?: readonly string[];
  readonly item?: WireField;
}

/** A type's fields as JSON. */
export function encodeFields({ names, fields }: Schema): [name: string, field: WireField][] {
  const encode = ({ kind, initial, options, item }: Field): WireField => ({
    kind,
    initial,
    options,
    item: item && encode(item),
  });
  return names.map((name, index) => [name, encode(fields[index])]);
}

/** The reverse of {@link encodeFields}. The defaults are checked when a schema is made of them. */
export function decodeFields(wireFields: readonly (readonly [string, WireField])[]): Fields {
  const build = ({ kind, initial, options, item }: WireField): Field => {
    if (kind === "enum") return field.enum(options!, initial as string);
    if (kind === "list") return field.list((item && build(item))!, initial as never);
    if (kind === "entity") return field.entity();
    return field[kind](initial as never);
  };
  return Object.fromEntries(wireFields.map(([name, wireField]) => [name, build(wireField)]));
}

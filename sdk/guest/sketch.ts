import type { FieldKind, Fields, Schema } from "../../engine/ecs/internal.ts";
import { type Field, field } from "../../engine/ecs/mod.ts";

/** A field as JSON. */
export interface FieldSketch {
  readonly kind: FieldKind;
  readonly initial: unknown;
  readonly options?: readonly string[];
  readonly item?: FieldSketch;
}

/** A type's fields as JSON. */
export function sketchFields({ names, fields }: Schema): [name: string, field: FieldSketch][] {
  const sketch = ({ kind, initial, options, item }: Field): FieldSketch => ({
    kind,
    initial,
    options,
    item: item && sketch(item),
  });
  return names.map((name, index) => [name, sketch(fields[index])]);
}

/** The reverse of {@link sketchFields}. The defaults are checked when a schema is made of them. */
export function fieldsFrom(sketches: readonly (readonly [string, FieldSketch])[]): Fields {
  const build = ({ kind, initial, options, item }: FieldSketch): Field => {
    if (kind === "enum") return field.enum(options!, initial as string);
    if (kind === "list") return field.list((item && build(item))!, initial as never);
    if (kind === "entity") return field.entity();
    return field[kind](initial as never);
  };
  return Object.fromEntries(sketches.map(([name, sketch]) => [name, build(sketch)]));
}

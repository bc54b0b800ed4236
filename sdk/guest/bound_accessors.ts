/**
 * Speeds up the views of a long `each` in QuickJS, which inlines nothing. Their `f64` accessors are replaced with
 * closures that hold the field's array, and so save three property look-ups on each access.
 */
import { type Cursor, type NumberArray, wrongValueError } from "../../engine/ecs/internal.ts";

/** With fewer rows than this, making the closures costs more than they save. */
const MIN_ROWS = 32;

/** For each cursor that has closures, the functions that point them at its current column. */
const rebindersByCursor = new WeakMap<Cursor, (() => void)[]>();

/** Implements `QuerySource.optimizeView`. */
export function bindAccessors(cursor: Cursor, rowCount: number): void {
  let rebinders = rebindersByCursor.get(cursor);
  if (!rebinders) {
    if (rowCount < MIN_ROWS) return;
    rebinders = cursor.shape.schema.fields.flatMap(({ kind }, index) =>
      kind === "f64" ? replaceAccessor(cursor, index) : []
    );
    rebindersByCursor.set(cursor, rebinders);
  }
  for (let i = 0; i < rebinders.length; i++) rebinders[i]();
}

/** The closures must behave exactly as the accessors in engine/ecs/api/component_view.ts do. */
function replaceAccessor(cursor: Cursor, index: number): () => void {
  const { schema, writable, properties } = cursor.shape;
  const name = schema.names[index];
  // `var` spares the interpreter a check for initialisation on each use.
  // deno-lint-ignore no-var
  var array: NumberArray, changed: NumberArray, position = cursor.position;
  const set = (value: unknown): void => {
    // deno-lint-ignore no-var
    var row = position.row;
    if (value === array[row]) return;
    if (typeof value !== "number" || value - value !== 0) throw wrongValueError(schema, index, value);
    array[row] = value + 0;
    changed[row] = 1;
  };
  // This does nothing if the mod has frozen the view.
  Reflect.defineProperty(cursor.view, name, {
    get: () => array[position.row],
    set: writable ? set : properties[name].set,
  });
  return () => {
    array = cursor.arrays[index];
    changed = cursor.changed!;
  };
}

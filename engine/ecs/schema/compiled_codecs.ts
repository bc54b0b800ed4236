/**
 * Code written for one type's fields. A loop over the fields does the same for every type, but for that very reason no
 * engine can specialise it. Field names are checked identifiers, and are quoted all the same.
 *
 * @module
 */
import type { FieldCell } from "./field.ts";
import type { Schema, Value } from "./schema.ts";

/** What is used fewer times than this does not repay compiling. */
export const USES_BEFORE_COMPILING = 200;

/** Makes a value, or nothing if a name or value does not fit. */
export type ValueEncoder = (init: object) => Value | undefined;
/** Makes a plain object of cells. */
export type CellDecoder = (cells: readonly FieldCell[]) => Record<string, unknown>;

/** The encoder of a schema, unless code cannot be compiled here. */
export function compileEncoder(schema: Schema, valueClass: typeof Value): ValueEncoder | undefined {
  const cells = schema.names.map((_, index) => `cell${index}`);
  const cases = schema.names.map((name, index) =>
    `case ${JSON.stringify(name)}:
      if (value === undefined) break;
      if ((cell${index} = field${index}.encode(value)) === undefined) return;
      given |= ${1 << index};
      break;`
  );
  return compile(
    schema,
    valueClass,
    `(init) => {
    let given = 0${cells.map((cell, index) => `, ${cell} = default${index}`).join("")};
    for (const name in init) {
      const value = init[name];
      switch (name) { ${cases.join("")} default: return; }
    }
    return new Value(schema, [${cells}], given);
  }`,
  );
}

/** The decoder of a schema, unless code cannot be compiled here. */
export function compileDecoder(schema: Schema): CellDecoder | undefined {
  const members = schema.fields.map(({ decode, item }, index) =>
    `${JSON.stringify(schema.names[index])}: ${
      decode ? `field${index}.decode` : item ? "Object.freeze" : ""
    }(cells[${index}])`
  );
  return compile(schema, undefined, `(cells) => ({ ${members} })`);
}

function compile<T>(schema: Schema, valueClass: unknown, source: string): T | undefined {
  const constants = schema.names.map((_, i) =>
    `const field${i} = schema.fields[${i}], default${i} = schema.defaults[${i}];`
  );
  try {
    return new Function("schema", "Value", `${constants.join("")} return ${source};`)(schema, valueClass);
  } catch (error) {
    // A page's content security policy can forbid it.
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

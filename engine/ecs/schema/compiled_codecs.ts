/**
 * Generates a function for each type that converts between its plain objects and its stored cells.
 *
 * A generic loop over the fields does the same job, but a JavaScript engine cannot specialise a loop that every type
 * shares. Field names are already validated as identifiers, and are quoted in the generated code as well.
 *
 * @module
 */
import type { FieldCell } from "./field.ts";
import type { Schema, Value } from "./schema.ts";

/** How many times a type is encoded, or decoded, before compiling a function for it is worth the cost. */
export const USES_BEFORE_COMPILING = 200;

/** Converts a plain object to a value. It returns undefined if a field is unknown or its value is invalid. */
export type ValueEncoder = (init: object) => Value | undefined;
/** Converts stored cells to a plain object. */
export type CellDecoder = (cells: readonly FieldCell[]) => Record<string, unknown>;

/** Compiles a schema's encoder, or returns undefined where generating code is forbidden. */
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

/** Compiles a schema's decoder, or returns undefined where generating code is forbidden. */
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
    // A page's content security policy can forbid `new Function`.
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

/**
 * A faster `Query.each` for QuickJS, where every getter costs a full function call. It generates a loop that keeps
 * ("hoists") the numeric fields in use as plain properties of the component views.
 */
import {
  type Cursor,
  type NumberArray,
  readOnlyError,
  type RowRange,
  wrongValueError,
} from "../../engine/ecs/internal.ts";

/** One hoisted `f64` field of one of the loop's cursors. */
interface HoistedField {
  readonly cursor: Cursor;
  readonly field: number;
}

interface LoopState {
  /** Ends the loop after the current row, and returns that row. */
  halt(): number;
  /** Turns the hoisted fields back into accessors, and stores the values that they held. */
  writeBack(): void;
}

type Loop = (range: RowRange, from: number, state: LoopState) => number;

/** With fewer rows than this, setting up the loop costs more than it saves. */
const MIN_ROWS = 16;

/** The fields to hoist for one set of cursors, and the loop generated for them. */
interface LoopPlan {
  readonly hoisted: readonly HoistedField[];
  readonly loop: Loop;
}

const loops = new Map<string, Loop>();
/** Keyed by the set of cursors. If a later callback uses fields that the plan lacks, it is slower but still correct. */
const plans = new WeakMap<readonly Cursor[], LoopPlan>();
let running: LoopState[] = [];
let interruptions = 0;

/** Writes every hoisted value back to its column, so that other reads see it. Those loops continue with accessors. */
export function writeBackLoops(): void {
  interruptions++;
  while (running.length > 0) running.pop()!.writeBack();
}

/**
 * Visits rows from the start of the range, and returns the first row that the caller must still visit.
 *
 * The first row is traced to find which `f64` fields the callback uses. For the other rows, the generated loop loads
 * those fields before each call and stores them after it. Every other field stays an accessor.
 */
export function visitHoisted(range: RowRange): number {
  const { moving, to } = range;
  let { from } = range;
  if (to - from < MIN_ROWS || moving.length === 0) return from;
  let plan = plans.get(moving);
  if (!plan) {
    const before = interruptions;
    const hoisted = traceFirstRow(range);
    from++;
    if (hoisted.length === 0 || interruptions !== before) return from;
    plans.set(moving, plan = { hoisted, loop: loopFor(range, hoisted) });
  }
  const { hoisted, loop } = plan;

  const state: LoopState = {
    halt: () => to,
    writeBack(): void {
      state.writeBack = () => {};
      running = running.filter((other) => other !== state);
      const row = state.halt();
      for (const cursor of moving) cursor.row = row;
      const values = hoisted.map(restoreAccessor);
      if (row < to) hoisted.forEach((each, index) => store(each, row, values[index]));
    },
  };
  for (const { cursor: { view, shape }, field } of hoisted) {
    Object.defineProperty(view, shape.schema.names[field], { value: 0, writable: true });
  }
  running.push(state);
  try {
    return loop(range, from, state);
  } finally {
    state.writeBack();
  }
}

function traceFirstRow({ callback, moving, items, entities, from }: RowRange): HoistedField[] {
  const used = moving.map(() => new Set<number>());
  moving.forEach((cursor, index) => {
    cursor.row = from;
    cursor.arrays = new Proxy(cursor.arrays, {
      get: (arrays, key) => (used[index].add(Number(key)), arrays[Number(key)]),
    });
  });
  try {
    callback(...items, entities[from]);
  } finally {
    for (const cursor of moving) cursor.arrays = cursor.column.arrays as NumberArray[];
  }
  return moving.flatMap((cursor, index) =>
    cursor.shape.schema.fields.flatMap(({ kind }, field) =>
      kind === "f64" && used[index].has(field) ? { cursor, field } : []
    )
  );
}

/** Makes the field an accessor again, and returns what it held. */
function restoreAccessor({ cursor: { view, shape }, field }: HoistedField): unknown {
  const name = shape.schema.names[field];
  const value = (view as Record<string, unknown>)[name];
  Object.defineProperty(view, name, shape.properties[name]);
  return value;
}

function store({ cursor: { arrays, shape, owner }, field }: HoistedField, row: number, value: unknown): void {
  if (Object.is(value, arrays[field][row])) return;
  const { schema, writable } = shape;
  if (!writable) throw readOnlyError(schema, schema.names[field], owner);
  if (schema.fields[field].encode(value) === undefined) throw wrongValueError(schema, field, value);
  arrays[field][row] = value as number;
}

/**
 * Generates the loop's code. On a non-number or a write to a read-only field, the loop exits and leaves `writeBack` to
 * throw the error. The host checks that stored numbers are finite. `var` spares the interpreter an initialisation check
 * on each use, and `x !== +x` is faster than `typeof`.
 */
function loopFor({ moving, items }: RowRange, hoisted: readonly HoistedField[]): Loop {
  const fields = hoisted.map(({ cursor, field }, at) => {
    const term = moving.indexOf(cursor);
    const { schema, writable } = cursor.shape;
    return { term, field, at, writable, property: `view${term}.${schema.names[field]}` };
  });
  const needRows = moving.flatMap(({ shape }, term) =>
    fields.filter((it) => it.term === term).length < shape.schema.fields.length ? `cursor${term}.row = ` : []
  );
  const each = (write: (field: (typeof fields)[number]) => string): string => fields.map(write).join("");
  const source = `
    var { callback, moving, items, entities, to: end } = range, row = from;
    ${moving.map((_, term) => `var cursor${term} = moving[${term}], view${term} = cursor${term}.view;`).join("")}
    ${items.map((_, at) => `var item${at} = items[${at}];`).join("")}
    ${each(({ term, field, at }) => `var array${at} = cursor${term}.arrays[${field}], value${at};`)}
    state.halt = () => (end = 0, row);
    for (; row < end; row++) {
      ${each(({ property, at, writable }) => `${property} = ${writable ? "" : `value${at} = `}array${at}[row];`)}
      callback(${items.map((_, at) => `item${at}, `).join("")}entities[${needRows.join("")}row]);
      ${
    each(({ property, at, writable }) =>
      writable
        ? `if ((value${at} = ${property}) !== +value${at}) return row + 1; array${at}[row] = value${at};`
        : `if (${property} !== value${at}) return row + 1;`
    )
  }
    }
    return row;`;
  let loop = loops.get(source);
  if (!loop) loops.set(source, loop = new Function("range", "from", "state", source) as Loop);
  return loop;
}

/**
 * A faster `each` for an interpreter, to which a getter costs a whole call. The first row shows which numbers the
 * callback uses. For the other rows those become plain properties of the same views, which a generated loop fills
 * before each call and stores after it. Any other field stays an accessor, and so behaves as ever.
 *
 * @module
 */
import {
  type Cursor,
  type NumberArray,
  readOnlyError,
  type RowRange,
  wrongValueError,
} from "../../engine/ecs/internal.ts";

/** One `f64` field of one of the loop's cursors. */
interface HoistedField {
  readonly cursor: Cursor;
  readonly field: number;
}

interface LoopState {
  /** Ends the loop after the row in hand, and returns that row. */
  halt(): number;
  /** Gives the hoisted fields back to their accessors, and stores what they held. */
  writeBack(): void;
}

type Loop = (range: RowRange, from: number, state: LoopState) => number;

/** Below this, setting the loop up costs more than it saves. */
const MIN_ROWS = 16;

/** What a traced row has shown, for one set of cursors. */
interface LoopPlan {
  readonly hoisted: readonly HoistedField[];
  readonly loop: Loop;
}

const loops = new Map<string, Loop>();
/** By cursors. A plan that misses some of the fields that a later callback uses is slower, but still right. */
const plans = new WeakMap<readonly Cursor[], LoopPlan>();
let running: LoopState[] = [];
let interruptions = 0;

/** Puts every hoisted value where other readers can see it. Those loops go on through their accessors. */
export function writeBackLoops(): void {
  interruptions++;
  while (running.length > 0) running.pop()!.writeBack();
}

/** Visits rows of the range from its first, and returns the next that is still to be visited. */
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
 * The loop leaves a row that it does not like to `settle`, which throws the error for it. The host checks that stored
 * numbers are finite. `var` spares the interpreter a check on each use, and `x !== +x` is quicker than `typeof`.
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

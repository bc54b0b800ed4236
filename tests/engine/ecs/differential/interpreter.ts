/**
 * Runs a generated program in a world, and records all that it sees. It also runs inside a sandboxed mod, so it imports
 * only the SDK.
 *
 * The world has five actors, which the program's statements name, with groups of filler entities between them. The
 * record mentions fillers only as the distinct states of each group, so it must be the same however many there are.
 */
import {
  changed,
  defineComponent,
  defineEvent,
  type Entity,
  field,
  has,
  optional,
  query,
  read,
  type WorldAccess,
  type WorldView,
  write,
} from "@rockpool/sdk";

const fields = {
  x: field.f64(1),
  y: field.f64(0),
  small: field.f32(2),
  byte: field.u8(3),
  flag: field.bool(),
  side: field.enum(["left", "right"]),
  friend: field.entity(),
  text: field.string(),
  grid: field.list(field.list(field.f64()), [[1]]),
};
const A = defineComponent({ id: "01KCY0D1FF0000000000000001", name: "A", fields });
const B = defineComponent({ id: "01KCY0D1FF0000000000000002", name: "B", fields });
const Tag = defineComponent({ id: "01KCY0D1FF0000000000000003", name: "Tag" });
const Ping = defineEvent({ id: "01KCY0D1FF0000000000000004", name: "Ping" });

export const FIELDS = Object.keys(fields);
export const VALUES = [0, -0, 1, 2, -1, 0.1, 256, 1e300, 5e-324, NaN, Infinity, -Infinity, "7", "right", true, null, [[
  -0,
]]];
/** The other components of each actor, and of the group of fillers that follows it. */
export const ACTORS = [[], [], [], [B()], [Tag()]];
/** How many ticks a program runs for. */
export const TICKS = 2;

export interface Access {
  term: number;
  field: string;
  action: "read" | "set" | "add" | "negate" | "same" | "revert";
  /** An index into `VALUES`, since JSON cannot hold them all. */
  value: number;
}

export type Statement =
  & { caught: boolean }
  & (
    | { op: "access"; outwards: number } & Access
    | { op: "each" | "chunks" | "forOf"; everyRow: Access | null; actor: number; keepsRow: boolean; body: Statement[] }
    | { op: "get"; actor: number; body: Statement[] }
    | { op: "worldGet" | "hash" | "count" | "throw"; actor: number }
  );

export type Program = {
  kind: "system" | "observer" | "coroutine" | "condition";
  writes: boolean[];
  terms: number;
  onlyChanged: boolean;
  body: Statement[];
}[];

type Data = Record<string, unknown>;
/** A row's components. In a `chunks` loop they are arrays, and `index` is the row. */
type Row = { items: unknown[]; index?: number };
/** A query without its types, since the terms vary. */
type AnyQuery = Iterable<unknown[]> & {
  each(callback: (...row: unknown[]) => void): void;
  chunks(callback: (...chunk: unknown[]) => void): void;
  get(entity: Entity): unknown[];
  count(): number;
  contains(entity: Entity): boolean;
};

function show(value: unknown): string {
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  const items = Array.isArray(value) ? value.map(show) : Object.values(value).map(show);
  return `[${items}]${Array.isArray(value) && !Object.isFrozen(value) ? " unfrozen" : ""}`;
}

/** Does one access to a row, and returns the value that the field then has. */
function access({ items, index }: Row, { term, field, action, value }: Access): unknown {
  const component = items[term] as Data | undefined;
  const data = (index === undefined ? component : component?.[field]) as Data | undefined;
  const key = index ?? field;
  if (typeof data !== "object") return "absent";
  const old = data[key];
  if (action === "set" || action === "revert") data[key] = VALUES[value];
  if (action === "add") data[key] = (old as number) + 1;
  if (action === "negate") data[key] = -(old as number);
  if (action === "same" || action === "revert") data[key] = old;
  return data[key];
}

/** Adds the program to a world, with `extraFillers` in the first group. Returns a function that gives the record. */
export function install(world: WorldAccess, program: Program, extraFillers: number): () => string[] {
  const record: string[] = [];
  const [actors, groups] = [[] as Entity[], [] as Entity[][]];
  ACTORS.forEach((others, index) => {
    actors.push(world.spawn(A(), others));
    groups.push(world.spawnBatch(index === 0 ? 1 + extraFillers : 1, [A(), others]));
  });

  function attempt(action: () => void): void {
    try {
      action();
    } catch (thrown) {
      const { code, message } = thrown as Error & { code?: string };
      record.push(`${code}: ${message.replace(/entity \d+/, "entity")}`);
    }
  }

  function runRoutine(body: Statement[], all: AnyQuery, view: WorldView): void {
    const usesHash = JSON.stringify(body).includes('"hash"');
    const firstHash = usesHash && view.hash();
    /** The rows of the enclosing statements, innermost last. */
    const rows: Row[] = [];

    function runBody(body: Statement[], row: Row): void {
      rows.push(row);
      try {
        for (const statement of body) statement.caught ? attempt(() => run(statement)) : run(statement);
      } finally {
        rows.pop();
      }
    }

    function runLoop({ op, everyRow, actor, keepsRow, body }: Extract<Statement, { everyRow: unknown }>): void {
      let kept: Data | undefined;
      const useKept = () => {
        attempt(() => record.push(`kept ${show(kept!.x)}`));
        kept = undefined;
      };
      const visit = (items: unknown[], entity: unknown, index?: number) => {
        if (kept) useKept();
        if (everyRow) access({ items, index }, everyRow);
        if (entity !== actors[actor]) return;
        if (keepsRow && index === undefined) kept = items[0] as Data;
        runBody(body, { items, index });
      };
      try {
        if (op === "each") all.each((...items) => visit(items, items.at(-1)));
        else if (op === "forOf") { for (const items of all) visit(items, items.at(-1)); }
        else {
          all.chunks((count, ...items) => {
            const entities = items.at(-1) as number[];
            for (let index = 0; index < (count as number); index++) visit(items, entities[index], index);
          });
        }
      } finally {
        if (kept) useKept();
      }
    }

    function run(statement: Statement): unknown {
      switch (statement.op) {
        case "access":
          return record.push(show(access(rows.at(-1 - statement.outwards) ?? rows[0], statement)));
        case "get":
          return runBody(statement.body, { items: all.get(actors[statement.actor]) });
        case "worldGet":
          return record.push(show(view.get(actors[statement.actor], A)));
        case "hash":
          return record.push(`hash is ${view.hash() === firstHash ? "the same" : "new"}`);
        case "count":
          return record.push(`${all.count() > 0} ${all.contains(actors[statement.actor])}`);
        case "throw":
          throw new Error("thrown");
        default:
          return runLoop(statement);
      }
    }

    for (const statement of body) attempt(() => run(statement));
  }

  program.forEach(({ kind, writes, terms, onlyChanged, body }, index) => {
    const data = [writes[0] ? write(A) : read(A), optional(writes[1] ? write(B) : read(B)), has(Tag), has(B)];
    const declarations = {
      name: `routine ${index}`,
      queries: { all: query(...data.slice(0, terms), ...onlyChanged ? [changed(A)] : []) },
    };
    const run = (context: { all: unknown; world: WorldView }) =>
      runRoutine(body, context.all as AnyQuery, context.world);
    if (kind === "system") world.addSystem({ ...declarations, run });
    if (kind === "condition") world.addSystem({ ...declarations, runIf: (it) => (run(it), false), run() {} });
    if (kind === "observer") world.addObserver(Ping, { ...declarations, run });
    if (kind === "coroutine") {
      world.startCoroutine({
        ...declarations,
        *run(context) {
          for (yield; context.time.tick < TICKS; yield) run(context);
        },
      });
    }
  });
  world.addSystem({ name: "ping", run: ({ commands }) => [1, 2, 3].forEach(() => commands.trigger(Ping())) });

  /** Records the distinct values that each actor and each group have. */
  const recordAll = (describe: (entity: Entity) => string) =>
    record.push([...actors.map((actor) => [actor]), ...groups].map((all) => [...new Set(all.map(describe))]).join(" "));
  world.addSystem({
    name: "changes",
    stage: "last",
    // Only A is tracked, so that B takes the paths for components that are not.
    queries: { touched: query(changed(A)) },
    run: ({ touched }) => void recordAll((entity) => String(touched.contains(entity))),
  });
  return () => {
    for (const type of [A, B]) recordAll((entity) => show(world.get(entity, type)));
    return record;
  };
}

/**
 * Turns the definition of a system, observer, hook or coroutine into a `Routine`: it validates the declarations, builds
 * the context, and collects the commands of each run.
 */
import { checkKeys, describe, EcsError } from "../error.ts";
import { RESOURCE_HOLDER } from "../schema/builtin.ts";
import { CUSTOM_PHASE, type Topic } from "../schema/event.ts";
import { decodeCells } from "../schema/schema.ts";
import type { Command } from "./command_data.ts";
import type { Commands } from "./commands.ts";
import { checkConflicts } from "./access_conflicts.ts";
import type { Declarations, QueryDeclarations, Reader, ReaderDeclarations, ResourceDeclarations } from "./context.ts";
import { type RunState, usedAfterRunError } from "./run_state.ts";
import { LiveQuery } from "./live_query.ts";
import type { Backend, Ports, ReaderSource, Routine, Runner, RunResult } from "./ports.ts";
import type { DataTerm, QuerySpec } from "./terms.ts";

/** A definition without its types. */
export interface AnyDefinition
  extends Declarations<QueryDeclarations, ResourceDeclarations, ReaderDeclarations, unknown> {
  readonly exclusive?: boolean;
  run(context: never, input?: unknown): unknown;
}

/** A context without its types. */
export type AnyContext = Record<string, unknown>;

/** A body returns this instead of an output when a run condition fails, so that the run does not count. */
export const SKIPPED: unique symbol = Symbol("skipped");

/** What differs between kinds of routine, such as systems and observers. */
export interface RoutineKind {
  readonly label: string;
  /** The options that its definition accepts, besides the declarations. */
  readonly options?: readonly string[];
  /** Members that the body adds to the context. */
  readonly members?: readonly string[];
  /** Whether a snapshot cannot copy its state, as with a suspended generator. */
  readonly uncopyable?: boolean;
  /** Makes the function that turns one input into one output. */
  body(context: AnyContext, backend: Backend): (input: unknown) => unknown;
}

/**
 * Creates a context's `commands` and `world`. It is passed in, because importing their classes here would be circular.
 */
export interface ContextFactory {
  commands(backend: Backend, submit: (command: Command) => void): Commands<unknown>;
  world(backend: Backend): object;
}

const DECLARATION_KEYS = ["name", "queries", "resources", "readers", "local", "credit", "run"];
const CONTEXT_KEYS = ["commands", "world", "time", "random", "local"];
const EMPTY_RESULT: RunResult = { output: undefined, commands: [] };

/** The most queries, resources and readers that one routine declares. */
export const MAX_DECLARATIONS = 32;

/** Checks a definition's declarations, and makes the routine that runs it in this process or sandbox. */
export function createRoutine(factory: ContextFactory, given: unknown, kind: RoutineKind): Routine {
  const { label } = kind;
  const definition = given as AnyDefinition;
  checkKeys(`register ${label}`, definition, kind.options ? DECLARATION_KEYS.concat(kind.options) : DECLARATION_KEYS);
  const invalid = (why: string): EcsError => new EcsError("invalid", `Cannot register ${label}: ${why}`);
  if (typeof definition.run !== "function") throw invalid(`run must be a function, got ${describe(definition.run)}`);
  const { queries = {}, resources = {}, readers = {}, exclusive = false, credit } = definition;
  const names: string[] = [];
  const specs: QuerySpec[] = [];
  const topics: Topic[] = [];
  for (const name in queries) {
    if (!queries[name]?.filters) throw invalid(`queries.${name} must be made with query(…)`);
    names.push(name);
    specs.push(queries[name]);
  }
  for (const name in resources) {
    const access = resources[name];
    if (!access?.term || access.schema?.kind !== "resource") {
      throw invalid(`resources.${name} must be read(…) or write(…) of a resource`);
    }
    names.push(name);
    // A resource is read as the only row of a query, so change detection and the sandbox bridge need no extra code for
    // it.
    specs.push({ data: [{ ...access, optional: false }], filters: [{ term: "with", schema: RESOURCE_HOLDER }] });
  }
  for (const name in readers) {
    if (readers[name]?.phase === undefined) throw invalid(`readers.${name} must be made with reader(…)`);
    names.push(name);
    topics.push(readers[name]);
  }
  if (names.length > 0) {
    if (names.length > MAX_DECLARATIONS) throw invalid(`it declares more than ${MAX_DECLARATIONS} names`);
    const taken = names.find((name, at) =>
      names.indexOf(name) !== at || CONTEXT_KEYS.includes(name) || kind.members?.includes(name)
    );
    if (taken) throw invalid(`its context already has a "${taken}". Choose another name`);
    if (exclusive && specs.length > 0) throw invalid("exclusive code reads through `world`, and declares no queries");
    checkConflicts(label, specs, names);
  }
  const start = (ports: Ports): Runner => new LocalRunner(factory, definition, kind, names, specs, topics, ports);
  return { label, credit, exclusive, queries: specs, readers: topics, start };
}

/** Runs a routine whose code is on this side of the sandbox bridge. */
class LocalRunner implements Runner {
  readonly #state: RunState;
  readonly #context: AnyContext;
  readonly #body: (input: unknown) => unknown;
  readonly #uncopyable: boolean;
  #commands: Command[] | undefined;

  constructor(
    factory: ContextFactory,
    definition: AnyDefinition,
    kind: RoutineKind,
    names: readonly string[],
    specs: readonly QuerySpec[],
    topics: readonly Topic[],
    { backend, queries, readers }: Ports,
  ) {
    const runState: RunState = this.#state = { label: kind.label, running: false, viewCaches: [] };
    const context: AnyContext = this.#context = {
      ...backend.extras,
      commands: factory.commands(backend, (command) => {
        if (!runState.running) throw usedAfterRunError("commands", runState);
        (this.#commands ??= []).push(command);
      }),
      world: factory.world(backend),
      time: backend.time,
      random: backend.random,
      local: definition.local?.(),
    };
    specs.forEach((spec, index) => {
      const name = names[index];
      const resource = definition.resources?.[name];
      const label = `${resource ? "resource" : "query"} "${name}"`;
      const query = new LiveQuery(label, spec, queries[index], backend, runState);
      const member = resource ? { get: () => resourceFrom(query, resource, runState) } : { value: query };
      Object.defineProperty(context, name, { enumerable: true, ...member });
    });
    topics.forEach((topic, index) => {
      const name = names[specs.length + index];
      context[name] = createReader(`reader "${name}"`, topic, readers[index], runState);
    });
    this.#body = kind.body(context, backend);
    this.#uncopyable = kind.uncopyable === true;
  }

  run(input: unknown): RunResult | undefined {
    const runState = this.#state;
    runState.running = true;
    try {
      const output = this.#body(input);
      if (output === undefined && !this.#commands) return EMPTY_RESULT;
      return output === SKIPPED ? undefined : { output, commands: this.#commands ?? EMPTY_RESULT.commands };
    } finally {
      runState.running = false;
      this.#commands = undefined;
      while (runState.viewCaches.length > 0) runState.viewCaches.pop()!.expireViews();
    }
  }

  save(): unknown {
    if (this.#uncopyable) {
      throw new EcsError(
        "access",
        `Cannot take a snapshot while ${this.#state.label} is waiting: only a sandbox can copy a suspended generator`,
      );
    }
    return copyLocal(this.#context.local, this.#state.label, []);
  }

  load(state: unknown): void {
    this.#context.local = copyLocal(state, this.#state.label, []);
  }

  dispose(): void {}
}

function resourceFrom(query: LiveQuery, { schema, optional }: DataTerm, { label }: RunState): unknown {
  const resource = query.rows()[0]?.[0];
  if (resource || optional) return resource;
  throw new EcsError(
    "missing",
    `Cannot give ${schema.name} to ${label}: the world has no such resource. Insert it first, or declare it optional`,
  );
}

function createReader(
  name: string,
  { schema, phase }: Topic,
  source: ReaderSource,
  runState: RunState,
): Reader<unknown> {
  const checkedSource = (): ReaderSource => {
    if (!runState.running) throw usedAfterRunError(name, runState);
    return source;
  };
  const read = (): unknown[] =>
    checkedSource().take().map((cells) =>
      phase === CUSTOM_PHASE ? Object.freeze(decodeCells(schema, cells)) : cells[0]
    );
  return { count: () => checkedSource().count(), read, [Symbol.iterator]: () => read()[Symbol.iterator]() };
}

/** A deep copy that keeps prototypes. `structuredClone` would drop them, and a sandbox does not have it. */
function copyLocal(value: unknown, label: string, path: readonly unknown[]): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (path.includes(value)) {
    throw new EcsError("cycle", `Cannot take a snapshot: the local state of ${label} contains itself`);
  }
  const inside = [...path, value];
  const copy = (item: unknown): unknown => copyLocal(item, label, inside);
  if (Array.isArray(value)) return value.map(copy);
  if (ArrayBuffer.isView(value)) return (value as Uint8Array).slice();
  if (value instanceof Set) return new Set(Array.from(value, copy));
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, copy(item)]));
  const fields = Object.entries(value).map(([key, item]) => [key, copy(item)]);
  return Object.assign(Object.create(Object.getPrototypeOf(value)), Object.fromEntries(fields));
}

import { checkKeys, describe, EcsError } from "../error.ts";
import { RESOURCE_HOLDER } from "../schema/builtin.ts";
import { CUSTOM, type Topic } from "../schema/event.ts";
import { decodeCells } from "../schema/schema.ts";
import type { Command } from "./command.ts";
import type { Commands } from "./commands.ts";
import { checkConflicts } from "./conflicts.ts";
import type { Declarations, QueryDeclarations, Reader, ReaderDeclarations, ResourceDeclarations } from "./context.ts";
import { type Lease, usedTooLate } from "./lease.ts";
import { LiveQuery } from "./live_query.ts";
import type { Backend, Outcome, Ports, ReaderSource, Routine, Runner } from "./ports.ts";
import type { DataTerm, QuerySpec } from "./terms.ts";

/** A definition without its types. */
export interface AnyDefinition
  extends Declarations<QueryDeclarations, ResourceDeclarations, ReaderDeclarations, unknown> {
  readonly exclusive?: boolean;
  run(context: never, input?: unknown): unknown;
}

/** A context without its types. */
export type AnyContext = Record<string, unknown>;

/** Returned by a body in place of an output, so that the run does not count. */
export const SKIPPED: unique symbol = Symbol("skipped");

/** What tells one kind of routine from another. */
export interface Behaviour {
  readonly label: string;
  /** Options of the definition, beside the declarations. */
  readonly options?: readonly string[];
  /** Members that the body adds to the context. */
  readonly members?: readonly string[];
  /** Whether its state is beyond a snapshot's reach. */
  readonly uncopyable?: boolean;
  /** Makes the function that turns one input into one output. */
  body(context: AnyContext, backend: Backend): (input: unknown) => unknown;
}

/** Makes the parts of a context that themselves make routines. It is passed in so that imports point one way. */
export interface Facades {
  commands(backend: Backend, submit: (command: Command) => void): Commands<unknown>;
  world(backend: Backend): object;
}

const DECLARATIONS = ["name", "queries", "resources", "readers", "local", "credit", "run"];
const MEMBERS = ["commands", "world", "time", "random", "local"];
const NOTHING: Outcome = { output: undefined, commands: [] };

/** The most queries, resources and readers that one routine declares. */
export const MAX_DECLARATIONS = 32;

/** Checks a definition's declarations, and makes the routine that runs it in this process or sandbox. */
export function createRoutine(facades: Facades, given: unknown, behaviour: Behaviour): Routine {
  const { label } = behaviour;
  const definition = given as AnyDefinition;
  checkKeys(`register ${label}`, definition, behaviour.options ? DECLARATIONS.concat(behaviour.options) : DECLARATIONS);
  const refusal = (why: string): EcsError => new EcsError("invalid", `Cannot register ${label}: ${why}`);
  if (typeof definition.run !== "function") throw refusal(`run must be a function, got ${describe(definition.run)}`);
  const { queries = {}, resources = {}, readers = {}, exclusive = false, credit } = definition;
  const names: string[] = [];
  const specs: QuerySpec[] = [];
  const topics: Topic[] = [];
  for (const name in queries) {
    if (!queries[name]?.filters) throw refusal(`queries.${name} must be made with query(…)`);
    names.push(name);
    specs.push(queries[name]);
  }
  for (const name in resources) {
    const access = resources[name];
    if (!access?.term || access.schema?.kind !== "resource") {
      throw refusal(`resources.${name} must be read(…) or write(…) of a resource`);
    }
    names.push(name);
    // A resource is the one row of a query, which gives it change marks and a way into the sandbox for free.
    specs.push({ data: [{ ...access, optional: false }], filters: [{ term: "with", schema: RESOURCE_HOLDER }] });
  }
  for (const name in readers) {
    if (readers[name]?.phase === undefined) throw refusal(`readers.${name} must be made with reader(…)`);
    names.push(name);
    topics.push(readers[name]);
  }
  if (names.length > 0) {
    if (names.length > MAX_DECLARATIONS) throw refusal(`it declares more than ${MAX_DECLARATIONS} names`);
    const taken = names.find((name, at) =>
      names.indexOf(name) !== at || MEMBERS.includes(name) || behaviour.members?.includes(name)
    );
    if (taken) throw refusal(`its context already has a "${taken}". Choose another name`);
    if (exclusive && specs.length > 0) throw refusal("exclusive code reads through `world`, and declares no queries");
    checkConflicts(label, specs, names);
  }
  const start = (ports: Ports): Runner => new LocalRunner(facades, definition, behaviour, names, specs, topics, ports);
  return { label, credit, exclusive, queries: specs, readers: topics, start };
}

class LocalRunner implements Runner {
  readonly #lease: Lease;
  readonly #context: AnyContext;
  readonly #body: (input: unknown) => unknown;
  readonly #uncopyable: boolean;
  #commands: Command[] | undefined;

  constructor(
    facades: Facades,
    definition: AnyDefinition,
    behaviour: Behaviour,
    names: readonly string[],
    specs: readonly QuerySpec[],
    topics: readonly Topic[],
    { backend, queries, readers }: Ports,
  ) {
    const lease: Lease = this.#lease = { label: behaviour.label, running: false, lenders: [] };
    const context: AnyContext = this.#context = {
      ...backend.extras,
      commands: facades.commands(backend, (command) => {
        if (!lease.running) throw usedTooLate("commands", lease);
        (this.#commands ??= []).push(command);
      }),
      world: facades.world(backend),
      time: backend.time,
      random: backend.random,
      local: definition.local?.(),
    };
    specs.forEach((spec, index) => {
      const name = names[index];
      const resource = definition.resources?.[name];
      const label = `${resource ? "resource" : "query"} "${name}"`;
      const query = new LiveQuery(label, spec, queries[index], backend, lease);
      const member = resource ? { get: () => resourceFrom(query, resource, lease) } : { value: query };
      Object.defineProperty(context, name, { enumerable: true, ...member });
    });
    topics.forEach((topic, index) => {
      const name = names[specs.length + index];
      context[name] = createReader(`reader "${name}"`, topic, readers[index], lease);
    });
    this.#body = behaviour.body(context, backend);
    this.#uncopyable = behaviour.uncopyable === true;
  }

  run(input: unknown): Outcome | undefined {
    const lease = this.#lease;
    lease.running = true;
    try {
      const output = this.#body(input);
      if (output === undefined && !this.#commands) return NOTHING;
      return output === SKIPPED ? undefined : { output, commands: this.#commands ?? NOTHING.commands };
    } finally {
      lease.running = false;
      this.#commands = undefined;
      while (lease.lenders.length > 0) lease.lenders.pop()!.recall();
    }
  }

  save(): unknown {
    if (this.#uncopyable) {
      throw new EcsError(
        "access",
        `Cannot take a snapshot while ${this.#lease.label} is waiting: only a sandbox can copy a suspended generator`,
      );
    }
    return copyLocal(this.#context.local, this.#lease.label, []);
  }

  load(state: unknown): void {
    this.#context.local = copyLocal(state, this.#lease.label, []);
  }

  dispose(): void {}
}

function resourceFrom(query: LiveQuery, { schema, optional }: DataTerm, { label }: Lease): unknown {
  const resource = query.rows()[0]?.[0];
  if (resource || optional) return resource;
  throw new EcsError(
    "missing",
    `Cannot give ${schema.name} to ${label}: the world has no such resource. Insert it first, or declare it optional`,
  );
}

function createReader(name: string, { schema, phase }: Topic, source: ReaderSource, lease: Lease): Reader<unknown> {
  const open = (): ReaderSource => {
    if (!lease.running) throw usedTooLate(name, lease);
    return source;
  };
  const read = (): unknown[] =>
    open().take().map((cells) => phase === CUSTOM ? Object.freeze(decodeCells(schema, cells)) : cells[0]);
  return { count: () => open().count(), read, [Symbol.iterator]: () => read()[Symbol.iterator]() };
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

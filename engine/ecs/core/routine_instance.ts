/**
 * A routine that is set up in one world, with its query and reader state. It runs the routine and queues its commands.
 */
import type { Routine, Runner, RunResult } from "../api/ports.ts";
import { FUEL_COST, type RunScope } from "./author.ts";
import type { Core } from "./core.ts";
import { ReaderState } from "./event_log.ts";
import { QueryState } from "./query_state.ts";

/** A copy of what an instance remembers between runs. */
export interface RoutineInstanceState {
  readonly lastRun: number;
  readonly cursors: readonly number[];
  readonly local: unknown;
}

export class RoutineInstance {
  readonly scope: RunScope;
  /** The change tick of the last run that counted. */
  lastRun = 0;
  running = false;
  readonly #core: Core;
  readonly #queries: readonly QueryState[];
  readonly #readers: readonly ReaderState[];
  readonly #runner: Runner;

  constructor(core: Core, readonly routine: Routine, scope: RunScope = core.scope) {
    this.#core = core;
    this.scope = { author: scope.author, credit: routine.credit ?? scope.credit, routine: routine.label };
    this.#queries = routine.queries.map((spec) => new QueryState(core, spec));
    this.#readers = routine.readers.map(({ schema, phase }) =>
      new ReaderState(core.logOf(core.types.of(schema), phase))
    );
    this.#runner = routine.start({ backend: core.backend, queries: this.#queries, readers: this.#readers });
    core.instances.add(this);
    scope.author.supervisor?.charge(FUEL_COST.routine * (1 + routine.queries.length));
  }

  /** Runs the routine, and queues its commands. An error is thrown to the caller. */
  run(input: unknown): RunResult | undefined {
    if (this.scope.author.retired) return undefined;
    const core = this.#core;
    const { current, scope, allocations } = core;
    const allocated = allocations.length;
    const now = ++core.changeTick;
    const queries = this.#queries;
    const readers = this.#readers;
    for (let i = 0; i < queries.length; i++) queries[i].begin(this.lastRun, now);
    for (let i = 0; i < readers.length; i++) readers[i].begin();
    core.current = this;
    core.scope = this.scope;
    this.running = true;
    let result: RunResult | undefined;
    const { profiler } = core;
    profiler?.enter(this);
    try {
      result = this.#runner.run(input);
    } finally {
      profiler?.leave(this);
      this.running = false;
      core.current = current;
      core.scope = scope;
      // Advancing the tick makes its commands' changes newer than this run. The next run sees those, but not its own
      // writes.
      core.changeTick++;
      while (allocations.length > allocated) {
        const entity = allocations.pop()!;
        if (!result && core.entities.status(entity) === "not-spawned") core.entities.release(entity);
      }
    }
    if (!result) return undefined;
    this.lastRun = now;
    for (let i = 0; i < readers.length; i++) readers[i].commit();
    if (result.commands.length > 0) core.executor.defer(result.commands, this.scope);
    return result;
  }

  /** Like `run`, but reports an error to the routine's author instead of throwing it. */
  call(input: unknown): RunResult | undefined {
    try {
      return this.run(input);
    } catch (error) {
      this.#core.errors.reportThrow(error, this);
      return undefined;
    }
  }

  dispose(): void {
    if (!this.#core.instances.delete(this)) return;
    for (const reader of this.#readers) reader.log.readers.delete(reader);
    this.#runner.dispose();
  }

  save(): RoutineInstanceState {
    return { lastRun: this.lastRun, cursors: this.#readers.map(({ cursor }) => cursor), local: this.#runner.save() };
  }

  load({ lastRun, cursors, local }: RoutineInstanceState): void {
    this.lastRun = lastRun;
    this.#readers.forEach((reader, index) => reader.cursor = cursors[index]);
    this.#runner.load(local);
  }
}

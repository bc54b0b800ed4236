/** Holds the systems of each stage and named schedule, sorts them by `before` and `after`, and runs them. */
import type { AddSystemCommand, BuiltinCondition } from "../api/command_data.ts";
import { STAGES } from "../api/definitions.ts";
import type { Filter } from "../api/terms.ts";
import { describe, EcsError } from "../error.ts";
import { RESOURCE_HOLDER } from "../schema/builtin.ts";
import type { Author } from "./author.ts";
import type { Core } from "./core.ts";
import { RoutineInstance } from "./routine_instance.ts";
import { QueryState } from "./query_state.ts";

/**
 * What is needed to order a system. Its name, and the name of a custom schedule, are prefixed with its author's name.
 */
interface SystemOrdering {
  readonly name: string;
  readonly schedule: string;
  readonly author: Author;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** A system that has been added. */
export interface ScheduledSystem extends SystemOrdering {
  readonly instance: RoutineInstance;
  readonly conditions: readonly QueryState[];
}

/** A copy of the schedules. */
export type SchedulesState = readonly [all: readonly ScheduledSystem[], unchecked: readonly ScheduledSystem[]];

export class Schedules {
  readonly #core: Core;
  /**
   * In the order of their addition. The lists are replaced and never changed, so a system can be added during a run.
   */
  #all: readonly ScheduledSystem[] = [];
  /**
   * The systems whose `before` and `after` have not been validated yet, since they may name a system that is added
   * later.
   */
  #unchecked: readonly ScheduledSystem[] = [];
  readonly #ordered = new Map<string, readonly ScheduledSystem[]>();
  readonly #stages: (readonly ScheduledSystem[] | undefined)[] = STAGES.map(() => undefined);
  readonly #running = new Set<string>();

  constructor(core: Core) {
    this.#core = core;
  }

  add({ name, schedule, before, after, gates, routine }: AddSystemCommand): void {
    const core = this.#core;
    const { author } = core.scope;
    const ordering: SystemOrdering = {
      name: prefixed(author, name),
      schedule: scheduleName(author, schedule),
      author,
      before,
      after,
    };
    const action = `register ${routine.label}`;
    if (author.name && name.includes("/")) throw new EcsError("invalid", `Cannot ${action}: its name has a "/"`);
    if (this.#all.some((system) => system.name === ordering.name)) {
      throw new EcsError("invalid", `Cannot ${action}: another system has that name`);
    }
    const limit = author.supervisor?.limits.systems ?? Infinity;
    if (this.#all.filter((system) => system.author === author).length >= limit) {
      throw new EcsError("limit", `Cannot ${action}: the limit is ${limit} systems`);
    }
    sortSystems([...this.#all.filter((system) => system.schedule === ordering.schedule), ordering]);
    const system = {
      ...ordering,
      instance: new RoutineInstance(core, routine),
      conditions: gates.map((gate) => conditionQuery(core, gate)),
    };
    this.load([[...this.#all, system], [...this.#unchecked, system]]);
  }

  /** Drops an author's systems. */
  removeAllOf(author: Author): void {
    this.load([this.#all.filter((system) => system.author !== author), this.#unchecked]);
  }

  /** Sorts the systems by their authors' load order, as if none had been added late. */
  sortByAuthor(): void {
    const rank = ({ author }: ScheduledSystem): number => this.#core.authors.indexOf(author);
    this.load([this.#all.toSorted((a, b) => rank(a) - rank(b)), this.#unchecked]);
  }

  /** Runs a named schedule for the current command. */
  runNamed(given: string): void {
    const name = scheduleName(this.#core.scope.author, given);
    const action = `run schedule ${describe(given)}`;
    if (isStage(name)) throw new EcsError("invalid", `Cannot ${action}: a stage runs only as part of a tick`);
    if (this.#running.has(name)) throw new EcsError("cycle", `Cannot ${action}: it is already running`);
    if (this.#systemsOf(name).length === 0) throw new EcsError("missing", `Cannot ${action}: it has no systems`);
    this.#running.add(name);
    try {
      this.run(name);
    } finally {
      this.#running.delete(name);
    }
  }

  /** Runs the systems of a schedule, or just those of some authors. */
  run(schedule: string, authors?: ReadonlySet<Author>): void {
    this.#check();
    this.#runAll(this.#systemsOf(schedule).filter(({ author }) => !authors || authors.has(author)));
  }

  /** Runs the stage at this index of `STAGES`. */
  runStage(index: number): void {
    if (this.#unchecked.length > 0) this.#check();
    this.#runAll(this.#stages[index] ??= this.#systemsOf(STAGES[index]));
  }

  #runAll(systems: readonly ScheduledSystem[]): void {
    for (let i = 0; i < systems.length; i++) {
      const { instance, conditions } = systems[i];
      if (conditions.length === 0 || conditionsHold(conditions, instance)) this.#core.executor.call(instance);
    }
  }

  #check(): void {
    if (this.#unchecked.length > 0) this.#core.executor.perform(() => this.#checkNames());
  }

  save(): SchedulesState {
    return [this.#all, this.#unchecked];
  }

  load([all, unchecked]: SchedulesState): void {
    this.#all = all;
    this.#unchecked = unchecked;
    this.#ordered.clear();
    this.#stages.fill(undefined);
  }

  #systemsOf(schedule: string): readonly ScheduledSystem[] {
    let systems = this.#ordered.get(schedule);
    if (systems) return systems;
    systems = sortSystems(this.#all.filter((system) => system.schedule === schedule));
    if (systems.length > 0 || isStage(schedule)) this.#ordered.set(schedule, systems);
    return systems;
  }

  /**
   * Validates the names in `before` and `after`. A misspelt name is an error, but one from a mod that is not loaded is
   * not.
   */
  #checkNames(): void {
    const unchecked = this.#unchecked;
    this.#unchecked = [];
    for (const system of unchecked) {
      for (const name of [...system.before, ...system.after]) {
        const other = resolve(this.#all, system, name);
        const prefix = name.slice(0, name.indexOf("/") + 1);
        if (other?.schedule === system.schedule || !this.#all.some((each) => each.name.startsWith(prefix))) continue;
        const state = other
          ? `that system is in "${other.schedule}", not "${system.schedule}"`
          : "there is no such system";
        const error = new EcsError("missing", `Cannot order system "${system.name}" against "${name}": ${state}`);
        this.#core.errors.reportFailure(system.author, error);
      }
    }
  }
}

function isStage(name: string): boolean {
  return (STAGES as readonly string[]).includes(name);
}

function prefixed({ name: prefix }: Author, name: string): string {
  return prefix ? `${prefix}/${name}` : name;
}

function scheduleName(author: Author, name: string): string {
  if (typeof name !== "string") throw new EcsError("invalid", `Cannot use schedule ${describe(name)}: expected a name`);
  return isStage(name) || name.includes("/") ? name : prefixed(author, name);
}

/** Finds the system that a name refers to. The author's own system wins over another of the same name. */
function resolve<S extends SystemOrdering>(systems: readonly S[], from: SystemOrdering, name: string): S | undefined {
  const own = prefixed(from.author, name);
  return systems.find((system) => system.name === own) ?? systems.find((system) => system.name === name);
}

/**
 * A stable topological sort. Systems keep their order, except that one which must run before another moves to just
 * before it.
 */
function sortSystems<S extends SystemOrdering>(systems: readonly S[]): S[] {
  const earlier = new Map(systems.map((system) => [system, new Set<S | undefined>()]));
  for (const system of systems) {
    for (const name of system.after) earlier.get(system)!.add(resolve(systems, system, name));
    for (const name of system.before) earlier.get(resolve(systems, system, name)!)?.add(system);
  }
  const done = new Set<S>();
  const visit = (system: S, later: readonly S[]): void => {
    if (done.has(system)) return;
    if (later.includes(system)) {
      const cycle = [system, ...later.slice(0, later.indexOf(system) + 1)].map(({ name }) => name).join(" → ");
      throw new EcsError(
        "cycle",
        `Cannot order the systems of "${system.schedule}": each must run before the next in ${cycle}`,
      );
    }
    const needs = earlier.get(system)!;
    if (needs.size > 0) { for (const other of systems) if (needs.has(other)) visit(other, [system, ...later]); }
    done.add(system);
  };
  for (const system of systems) visit(system, []);
  return [...done];
}

function conditionQuery(core: Core, { gate, schema }: BuiltinCondition): QueryState {
  const filters: Filter[] = [{ term: gate === "exists" ? "with" : "changed", schema }];
  if (schema.kind === "resource") filters.push({ term: "with", schema: RESOURCE_HOLDER });
  return new QueryState(core, { data: [], filters });
}

function conditionsHold(conditions: readonly QueryState[], { lastRun }: RoutineInstance): boolean {
  for (let i = 0; i < conditions.length; i++) {
    conditions[i].begin(lastRun, 0);
    if (conditions[i].count() === 0) return false;
  }
  return true;
}

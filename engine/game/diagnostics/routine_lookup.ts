/** Answers the checks' questions about a world's routines: who listens to an event, and which code may still run. */
import {
  type AnyType,
  type Author,
  type Core,
  CUSTOM_PHASE,
  leafFiltersOf,
  type RoutineInstance,
  type RunScope,
  topicIdOf,
  type TypeInfo,
} from "../../ecs/internal.ts";
import type { Entity } from "../../ecs/mod.ts";

/** The fuel that a mod pays for each routine that a search visits on its behalf. */
const VISIT_FUEL = 20;
/** A mod is not charged for more visits than this, since most of those routines then belong to other mods. */
const MAX_CHARGED_VISITS = 500;

/** What one tick's search of the mods' routines found. */
interface Summary {
  /** The authors that have an observer, a coroutine, or a system that runs after start-up. */
  readonly active: Set<Author>;
  /** The authors that have a one-shot system, as every weapon and fixture does. */
  readonly withOneShots: Set<Author>;
  /** The scopes of the coroutines that have not finished. */
  readonly coroutines: Set<RunScope>;
  /** For each author, "name <type id>" if its queries name a type, and "write <type id>" if they write it. */
  readonly access: Map<Author, Set<string>>;
}

export class RoutineLookup {
  readonly #core: Core;
  #summary: { readonly revision: number; readonly value: Summary } | undefined;

  constructor(core: Core) {
    this.#core = core;
  }

  /** Whether the mod has code that can run in a later tick without a weapon being used. */
  isActive(author: Author): boolean {
    return this.#summarize().active.has(author);
  }

  /** Whether the mod has code that runs on demand, such as a weapon's callback. */
  hasOneShots(author: Author): boolean {
    return this.#summarize().withOneShots.has(author);
  }

  /** Whether the scope is that of a coroutine that has not finished. */
  isSuspended(scope: RunScope): boolean {
    return this.#summarize().coroutines.has(scope);
  }

  /** Whether one of the mod's queries names the component in any term, or writes it. */
  queries(author: Author, access: "name" | "write", { id }: AnyType): boolean {
    return this.#summarize().access.get(author)?.has(`${access} ${id}`) === true;
  }

  /** Whether the game's system called `later` has run more recently than the one called `earlier`. */
  hasRunSince(later: string, earlier: string): boolean {
    const [systems] = this.#core.schedules.save();
    const lastRun = (name: string): number => systems.find((system) => system.name === name)?.instance.lastRun ?? 0;
    return lastRun(later) > lastRun(earlier);
  }

  /** The mods' observers and waiting coroutines that the event would reach, if it were triggered on this target. */
  listenersAt(info: TypeInfo, target: Entity | null): RoutineInstance[] {
    return this.#modRoutinesOf(this.#core.observers.listenersFor(info, CUSTOM_PHASE, target) ?? []);
  }

  /** The mods' observers and waiting coroutines that watch this entity for the event. */
  watchersAt(info: TypeInfo, target: Entity): RoutineInstance[] {
    return this.#modRoutinesOf(this.#core.observers.watchersOf(target).filter(isListenerOf(info)));
  }

  /** The mods' observers and waiting coroutines for the event, whatever they watch. `payer` pays for the search. */
  allListeners(info: TypeInfo, payer: Author): RoutineInstance[] {
    const [byEntity] = this.#core.observers.save();
    chargeVisits(payer, byEntity.size);
    return this.#modRoutinesOf([...byEntity.values()].filter(isListenerOf(info)));
  }

  /** The mods' routines that declare a reader of the event. `payer` pays for the search. */
  readers({ schema: { id } }: TypeInfo, payer: Author): RoutineInstance[] {
    chargeVisits(payer, this.#core.instances.size);
    return [...this.#core.instances].filter(({ scope, routine }) =>
      scope.author.supervisor && routine.readers.some(({ schema }) => schema.id === id)
    );
  }

  #modRoutinesOf(listeners: readonly { readonly entity: Entity }[]): RoutineInstance[] {
    return listeners.flatMap(({ entity }) => this.#core.routineEntities.get(entity) ?? [])
      .filter(({ scope }) => scope.author.supervisor);
  }

  #summarize(): Summary {
    const { revision, instances, schedules } = this.#core;
    if (this.#summary?.revision === revision) return this.#summary.value;
    const value: Summary = { active: new Set(), withOneShots: new Set(), coroutines: new Set(), access: new Map() };
    for (const { author, schedule } of schedules.save()[0]) if (schedule !== "startup") value.active.add(author);
    for (const { scope, routine } of instances) {
      const { author } = scope;
      if (!author.supervisor) continue;
      chargeVisits(author, 1 + routine.queries.length);
      const kind = /^(?:an? )?(observer|coroutine|one-shot)/.exec(routine.label)?.[1];
      if (kind) (kind === "one-shot" ? value.withOneShots : value.active).add(author);
      if (kind === "coroutine") value.coroutines.add(scope);
      for (const { data, filters } of routine.queries) {
        const access = value.access.get(author) ?? new Set();
        value.access.set(author, access);
        for (const { term, schema } of [...data, ...leafFiltersOf(filters)]) {
          access.add(`name ${schema.id}`);
          if (term === "write") access.add(`write ${schema.id}`);
        }
      }
    }
    this.#summary = { revision, value };
    return value;
  }
}

function chargeVisits(payer: Author, visits: number): void {
  payer.supervisor?.charge(VISIT_FUEL * Math.min(visits, MAX_CHARGED_VISITS));
}

function isListenerOf(info: TypeInfo): (listener: { readonly topicId: number }) => boolean {
  return ({ topicId }) => topicId === topicIdOf(info, CUSTOM_PHASE);
}

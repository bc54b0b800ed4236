/**
 * Builds the inspector's Access panel: which routines write, read, filter on or react to a component, resource or
 * event.
 */
import {
  CUSTOM_PHASE,
  type DataTerm,
  type Filter,
  leafFiltersOf,
  PHASES,
  type QuerySpec,
  RESOURCE_HOLDER,
  type RoutineInstance,
  type Schema,
  topicName,
  type TypeInfo,
} from "../../engine/ecs/internal.ts";
import type { AccessRole, AccessView, MarkerView, TypeView, UseView } from "../../engine/protocol/inspector.ts";
import { type InspectedWorld, typeView } from "./inspected_world.ts";
import { fieldViews } from "./value_views.ts";

/** The most items in each list of a report. */
const MAX_LIST_LENGTH = 200;
const MAX_TERMS = 8;

const EFFECTS: Readonly<Record<string, MarkerView["effect"]>> = { without: "excludes", with: "needed", has: "tested" };

/** Every type that is registered in the world, sorted by name. */
export function typeViews({ core }: InspectedWorld): TypeView[] {
  return core.types.all.filter(({ schema }) => schema !== RESOURCE_HOLDER).map(typeView)
    .sort((a, b) => a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1);
}

/** Reads what every routine in the world has declared about one type. */
export function accessView(inspected: InspectedWorld, id: string): AccessView | null {
  const info = inspected.infoOf({ id });
  if (!info) return null;
  const { core } = inspected;
  const found = new AccessCollector(inspected, info);
  for (const instance of core.instances) {
    for (const spec of instance.routine.queries) found.addQuery(instance, spec);
    for (const topic of instance.routine.readers) {
      if (topic.schema.id === id) found.addUse("reacts", instance, `reader(${topicName(topic)})`);
    }
  }
  for (const { instance, conditions } of core.schedules.save()[0]) {
    const filter = conditions.flatMap(({ spec }) => leafFiltersOf(spec.filters)).find(({ schema }) => schema.id === id);
    const condition = filter?.term === "with" ? "exists" : "resourceChanged";
    if (filter) found.addUse("filters", instance, `runIf: ${condition}(${info.schema.name})`);
  }
  for (const { entity, topicId } of core.observers.save()[0].values()) {
    const instance = Math.floor(topicId / (CUSTOM_PHASE + 1)) === info.index && core.routineEntities.get(entity);
    if (instance) {
      found.addUse("reacts", instance, topicName({ schema: info.schema, phase: topicId % (CUSTOM_PHASE + 1) }));
    }
  }
  info.hooks.forEach((hook, phase) => hook && found.addUse("reacts", hook, PHASES[phase]));
  if (info.cloner) found.addUse("reacts", info.cloner, "clone");
  return {
    type: typeView(info),
    fields: fieldViews(info.schema, info.schema.defaults),
    requires: info.required.map((part) => typeView(part.info)),
    requiredBy: core.types.all.filter(({ required }) => required.some((part) => part.info === info)).map(typeView),
    ...found.lists(),
  };
}

/** Collects the uses of one type. A routine with many instances, such as a coroutine, is counted once. */
class AccessCollector {
  readonly #inspected: InspectedWorld;
  readonly #subject: Schema;
  readonly #stages: ReadonlyMap<RoutineInstance, string>;
  readonly #uses = new Map<
    string,
    Omit<UseView, "terms"> & { readonly role: AccessRole; readonly terms: Set<string> }
  >();
  readonly #markers = new Map<string, Omit<MarkerView, "routines"> & { readonly routines: Set<string> }>();

  constructor(inspected: InspectedWorld, { schema }: TypeInfo) {
    this.#inspected = inspected;
    this.#subject = schema;
    this.#stages = new Map(inspected.core.schedules.save()[0].map(({ instance, schedule }) => [instance, schedule]));
  }

  addUse(role: AccessRole, instance: RoutineInstance, terms: string): void {
    const [label, mod] = [instance.routine.label, instance.scope.author.name];
    const key = `${role} ${mod} ${label}`;
    const use = this.#uses.get(key) ?? { role, label, mod, stage: this.#stages.get(instance), terms: new Set() };
    this.#uses.set(key, use);
    if (use.terms.size < MAX_TERMS) use.terms.add(terms);
  }

  addQuery(instance: RoutineInstance, spec: QuerySpec): void {
    const terms = [...spec.data, ...leafFiltersOf(spec.filters)];
    const own = terms.filter(({ schema }) => schema.id === this.#subject.id).map(({ term }) => term);
    if (own.length === 0) return;
    const role = own.includes("write") ? "writes" : own.includes("read") ? "reads" : "filters";
    this.addUse(role, instance, formatQuery(spec));
    // A query that only excludes the type or tests for it does not process its entities, so its markers are irrelevant.
    if (own.every((term) => term === "without" || term === "has" || term === "removed")) return;
    const either = new Set<unknown>(leafFiltersOf(spec.filters.filter(({ term }) => term === "or")));
    for (const term of terms) {
      if (term.schema.id === this.#subject.id || term.schema === RESOURCE_HOLDER) continue;
      const isMarker = term.schema.names.length === 0 && (term.term === "read" || term.term === "write");
      const effect = isMarker ? (term as DataTerm).optional ? "tested" : "needed" : EFFECTS[term.term];
      if (effect) this.#addMarker(term.schema, either.has(term) ? "tested" : effect, instance);
    }
  }

  lists(): Pick<AccessView, "uses" | "markers"> {
    const all = [...this.#uses.values()];
    const as = (wanted: AccessRole): UseView[] =>
      all.filter(({ role }) => role === wanted).slice(0, MAX_LIST_LENGTH).map(({ role: _, terms, ...use }) => ({
        ...use,
        terms: [...terms].join("\n"),
      }));
    const markers = [...this.#markers].sort(([a], [b]) => a < b ? -1 : 1).slice(0, MAX_LIST_LENGTH)
      .map(([, marker]) => ({ ...marker, routines: [...marker.routines].slice(0, MAX_LIST_LENGTH) }));
    return {
      uses: { writes: as("writes"), reads: as("reads"), filters: as("filters"), reacts: as("reacts") },
      markers,
    };
  }

  #addMarker(schema: Schema, effect: MarkerView["effect"], { routine, scope: { author } }: RoutineInstance): void {
    const key = `${effect} ${schema.name} ${schema.id}`;
    const type = typeView(this.#inspected.infoOf(schema)!);
    const marker = this.#markers.get(key) ?? { type, effect, routines: new Set<string>() };
    this.#markers.set(key, marker);
    marker.routines.add(author.name ? `${routine.label} of ${author.name}` : routine.label);
  }
}

function formatQuery({ data, filters }: QuerySpec): string {
  const access = data.map(({ term, schema, optional }) =>
    optional && term !== "has" ? `optional(${term}(${schema.name}))` : `${term}(${schema.name})`
  );
  const named = filters.filter((filter) => !("schema" in filter && filter.schema === RESOURCE_HOLDER));
  return [...access, ...named.map(formatFilter)].join(", ");
}

function formatFilter(filter: Filter): string {
  const leaves = leafFiltersOf([filter]);
  const name = leaves[0]?.term === "with" ? "withAll" : leaves[0]?.term;
  // `withAll(A, B)` and `without(A, B)` are stored as "and" groups, and are printed the way that they were written.
  const plain = !("filters" in filter) ||
    (filter.term === "and" && /^with/.test(name) && filter.filters.every(({ term }) => term === leaves[0].term));
  return plain
    ? `${name}(${leaves.map(({ schema }) => schema.name).join(", ")})`
    : `${filter.term}(${filter.filters.map(formatFilter).join(", ")})`;
}

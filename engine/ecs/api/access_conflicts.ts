/**
 * Finds conflicts between a routine's queries: two accesses that could reach the same data, where one of them writes.
 */
import { EcsError } from "../error.ts";
import type { Schema } from "../schema/schema.ts";
import { type Filter, leafFiltersOf, type QuerySpec } from "./terms.ts";

/** One way for an entity to match a query: a list of components, each of which it must have or must lack. */
type Clause = readonly (readonly [id: string, present: boolean])[];

const MAX_CLAUSES = 256;

/** Throws if any two of the accesses conflict. `names` gives the queries' names for the message. */
export function checkConflicts(owner: string, specs: readonly QuerySpec[], names: readonly string[]): void {
  specs.forEach((spec, index) => {
    for (const [position, written] of spec.data.entries()) {
      if (written.term !== "write") continue;
      const { id, name } = written.schema;
      specs.forEach((other, otherIndex) => {
        const candidates = index === otherIndex
          ? spec.data.filter((_, at) => at !== position)
          : [...other.data, ...leafFiltersOf(other.filters)];
        const conflict = candidates.find(({ term, schema }) =>
          schema.id === id && /^(read|write|added|changed)$/.test(term)
        );
        if (!conflict || (index !== otherIndex && areDisjoint(spec, other))) return;
        const hint = index === otherIndex || written.schema.kind === "resource"
          ? "Declare it once"
          : "Merge the two, or keep them apart with withAll and without";
        throw new EcsError(
          "access",
          `Cannot register ${owner}: write(${name}) in "${names[index]}" and ${conflict.term}(${name}) in ` +
            `"${names[otherIndex]}" could reach the same data. ${hint}`,
        );
      });
    }
  });
}

function areDisjoint(first: QuerySpec, second: QuerySpec): boolean {
  const others = clausesOf(second, first);
  return clausesOf(first, second).every((clause) =>
    others.every((other) => clause.some(([id, present]) => other.some((it) => it[0] === id && it[1] !== present)))
  );
}

function schemasNamedBy({ data, filters }: QuerySpec): Schema[] {
  return [...data, ...leafFiltersOf(filters)].map(({ schema }) => schema);
}

/** The ways to match a query, for comparing it with `other`. */
function clausesOf(spec: QuerySpec, other: QuerySpec): Clause[] {
  const { data, filters } = spec;
  const base = data.filter((term) => !term.optional).map(({ schema }): Clause[number] => [schema.id, true]);
  // A query excludes each disabling component that it does not name. Only those that `other` names can tell them apart.
  const named = schemasNamedBy(spec).map(({ id }) => id);
  for (const { id, hidesEntity } of schemasNamedBy(other)) {
    if (hidesEntity && !named.includes(id)) base.push([id, false]);
  }
  return expand({ term: "and", filters }).map((clause) => [...base, ...clause]);
}

/** Converts a filter to disjunctive normal form: an entity passes it by matching any one of the clauses. */
function expand(filter: Filter): Clause[] {
  if (!("filters" in filter)) return [[[filter.schema.id, filter.term !== "without" && filter.term !== "removed"]]];
  if (filter.term === "or") return filter.filters.flatMap(expand);
  let clauses: Clause[] = [[]];
  for (const inner of filter.filters) {
    const options = expand(inner);
    // Skipping a filter only makes the query match more, so at worst two disjoint queries are reported as conflicting.
    if (clauses.length * options.length > MAX_CLAUSES) continue;
    clauses = clauses.flatMap((clause) => options.map((option) => [...clause, ...option]));
  }
  return clauses;
}

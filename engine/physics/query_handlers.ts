/**
 * Handles the spatial queries that `createPhysics` sends: validates each request, runs it, and charges its
 * fuel.
 */
import * as v from "valibot";
import { type Author, type Core, coreOf } from "../ecs/internal.ts";
import { EcsError, type Entity, type Json } from "../ecs/mod.ts";
import { MAX_DATA_LENGTH, SHAPE_KINDS } from "../geometry/shape_data.ts";
import { findShapeError } from "../geometry/shape_validation.ts";
import { describeIssues } from "../text/validate.ts";
import type { PhysicsBudget } from "./budget.ts";
import { withQueryLimit } from "./fuel_payer.ts";
import type { InteriorOption, Physics, SpatialFilter } from "./query_api.ts";
import { QueryPayer } from "./query_payer.ts";
import { isPoint, type PhysicsSpace, SpatialQueries } from "./spatial_queries.ts";

const MAX_LISTED_ENTITIES = 1024;
const MAX_LISTED_COMPONENTS = 16;
const REQUEST_FUEL = 600;
/** Charged for each number in a shape's data, for validating the request. */
const SHAPE_NUMBER_FUEL = 60;
const FILTER_ENTITY_FUEL = 40;

/** A list schema that checks the length before the items, so that a huge list is rejected at once. */
function listOf<T extends v.GenericSchema>(item: T, maxLength: number): v.GenericSchema<unknown, v.InferOutput<T>[]> {
  const isShort = (input: unknown): boolean => !Array.isArray(input) || input.length <= maxLength;
  return v.pipe(v.custom<v.InferInput<T>[]>(isShort, `must have at most ${maxLength} entries`), v.array(item));
}

const finite = v.pipe(v.number("must be a finite number"), v.finite());
const entity = v.custom<Entity>((input) => Number.isSafeInteger(input) && input as number > 0, "must be an entity");
const point = v.object({ x: finite, y: finite });
const at = v.object({ x: finite, y: finite, rotation: finite, scaleX: finite, scaleY: finite });
const shape = v.object({
  kind: v.picklist(SHAPE_KINDS),
  width: finite,
  height: finite,
  radius: finite,
  offsetX: finite,
  offsetY: finite,
  data: listOf(finite, MAX_DATA_LENGTH),
});
const components = v.optional(listOf(v.pipe(v.string(), v.length(26)), MAX_LISTED_COMPONENTS));
const filterEntries = {
  layers: v.optional(v.pipe(v.number(), v.integer())),
  with: components,
  without: components,
  only: v.optional(listOf(entity, MAX_LISTED_ENTITIES)),
  exclude: v.optional(listOf(v.nullable(entity), MAX_LISTED_ENTITIES)),
  sensors: v.optional(v.boolean()),
  platforms: v.optional(v.boolean()),
};
const solid = v.optional(v.boolean());
const filter = v.optional(v.strictObject(filterEntries));
const filterWithSolid = v.optional(v.strictObject({ ...filterEntries, solid }));
const cast = { direction: point, maxDistance: v.pipe(finite, v.minValue(0)) };
const measurable = v.union([entity, v.object({ ...at.entries, shape: v.optional(shape) })]);

/** Checks the parts of a request that a schema cannot, and charges for them. */
interface RequestValidator {
  shape(given: v.InferOutput<typeof shape>): v.InferOutput<typeof shape>;
  filter(given: v.InferOutput<typeof filterWithSolid>): (SpatialFilter & InteriorOption) | undefined;
}

/** Registers one handler for each method of `Physics`. A request may come from a mod, so nothing in it is trusted. */
export function registerQueryHandlers(space: PhysicsSpace, budget: PhysicsBudget): void {
  const { world } = space;
  const core = coreOf(world);
  const provide = <E extends v.ObjectEntries>(
    name: keyof Physics,
    entries: E,
    answer: (physics: Physics, input: v.InferOutput<v.ObjectSchema<E, undefined>>, check: RequestValidator) => unknown,
  ): void => {
    const schema = v.object(entries);
    const invalidRequest = (why: string): EcsError => new EcsError("invalid", `Cannot use physics.${name}: ${why}`);
    core.provide(`physics.${name}`, (input, chargeCaller) => {
      const charge = withQueryLimit(chargeCaller, `use physics.${name}`);
      charge(REQUEST_FUEL);
      const parsed = v.safeParse(schema, input, { abortEarly: true, message: "" });
      if (!parsed.success) throw invalidRequest(describeIssues(parsed.issues));
      const payer = new QueryPayer(budget, core.scope.author, charge, chargeCaller);
      const output = answer(new SpatialQueries(space, payer), parsed.output, {
        shape(given): typeof given {
          charge(SHAPE_NUMBER_FUEL * given.data.length);
          const problem = findShapeError(given);
          if (problem) throw invalidRequest(`the ${given.kind} shape is degenerate: ${problem}.`);
          return given;
        },
        filter(given): (SpatialFilter & InteriorOption) | undefined {
          if (!given) return undefined;
          charge(FILTER_ENTITY_FUEL * ((given.only?.length ?? 0) + (given.exclude?.length ?? 0)));
          const [required, forbidden] = [given.with, given.without].map((ids = []) =>
            ids.flatMap((id) => world.componentById(id) ?? [])
          );
          // If a required component is unknown to the world, no entity has it, so the filter matches nothing.
          const only = required.length < (given.with?.length ?? 0) ? [] : given.only;
          return { ...given, with: required, without: forbidden, only };
        },
      });
      for (const owner of payer.skippedOwners) warnOfSkipped(core, name, owner);
      if (Array.isArray(output)) noteFound(core, output);
      return output as Json;
    });
  };

  provide(
    "castRay",
    { origin: point, ...cast, filter: filterWithSolid },
    (physics, it, check) => physics.castRay(it.origin, it.direction, it.maxDistance, check.filter(it.filter)),
  );
  provide(
    "castShape",
    { shape, at, ...cast, filter },
    (physics, it, check) =>
      physics.castShape(check.shape(it.shape), it.at, it.direction, it.maxDistance, check.filter(it.filter)),
  );
  provide(
    "projectPoint",
    { point, filter: filterWithSolid },
    (physics, it, check) => physics.projectPoint(it.point, check.filter(it.filter)),
  );
  provide(
    "containing",
    { point, filter },
    (physics, it, check) => physics.containing(it.point, check.filter(it.filter)),
  );
  provide(
    "overlapping",
    { shape, at, filter },
    (physics, it, check) => physics.overlapping(check.shape(it.shape), it.at, check.filter(it.filter)),
  );
  provide(
    "overlapsTerrain",
    { shape, at },
    (physics, it, check) => physics.overlapsTerrain(check.shape(it.shape), it.at),
  );
  provide("touching", { entity, filter }, (physics, it, check) => physics.touching(it.entity, check.filter(it.filter)));
  const options = v.optional(v.strictObject({ solid }));
  provide("distance", { a: measurable, b: measurable, options }, (physics, { a, b, options }, check) => {
    for (const thing of [a, b]) if (typeof thing === "object" && thing.shape) check.shape(thing.shape);
    if (options?.solid !== false || isPoint(a) || isPoint(b)) return physics.distance(a, b, options);
    const cure = "Pass an { x, y } as one of them, or leave out `solid`";
    throw new EcsError("invalid", `Cannot use physics.distance: solid: false measures only from a point. ${cure}.`);
  });
}

function warnOfSkipped(core: Core, query: string, owner: Author): void {
  core.errors.warnOnce(
    core.scope,
    `skipped colliders of ${owner.name}`,
    `physics.${query} skipped some colliders of mod "${owner.name}", which are too many or too complex to test in one ` +
      "tick. Leave them out with a filter, or make fewer queries.",
  );
}

/** Reports whose entities a query found, so that a mod with too many of them can be charged for the caller's loop. */
function noteFound(core: Core, found: readonly Entity[]): void {
  if (found.length === 0) return;
  const counts = new Map<Author, number>();
  for (const entity of found) {
    const { author } = core.entities.scopeOf(entity)!;
    if (author !== core.scope.author) counts.set(author, (counts.get(author) ?? 0) + 1);
  }
  for (const [owner, count] of counts) core.noteHandled(owner, count);
}

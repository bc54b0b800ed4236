/**
 * Sets the `GlobalTransform` of an entity and its descendants as soon as it is spawned, or gains or loses a parent, and
 * handles `Reparent`.
 */
import { type Author, type Core, coreOf, PHASES, type Routine, type Schema } from "../ecs/internal.ts";
import { Add, ChildOf, type Entity, Insert, type World } from "../ecs/mod.ts";
import { compose, IDENTITY_PLACEMENT, type Placement, relativeTo } from "../math/placement.ts";
import type { ColumnReader } from "./column_reader.ts";
import { GlobalTransform, Reparent, Transform, Travel } from "./components.ts";
import { GlobalTransformWriter } from "./global_transform_writer.ts";
import { clampPlacement } from "./limits.ts";

const ANCESTOR_FUEL = 120;

/** Adds the `physics/place`, `physics/place-child` and `physics/reparent` observers, and two hooks. */
export function addTransformObservers(world: World, columns: ColumnReader): void {
  const core = coreOf(world);
  const { executor } = core;
  const writer = new GlobalTransformWriter(core, columns);
  const update = (entity: Entity, isNew: boolean, payer: Author | undefined): void => {
    const fuel = writer.update(entity, isNew);
    payer?.supervisor?.charge(fuel);
  };
  world.addObserver(Add(GlobalTransform), {
    name: "physics/place",
    run: ({ entity }) => update(entity, true, executor.cause),
  });
  world.addObserver(Insert(ChildOf), {
    name: "physics/place-child",
    run: ({ entity }) => update(entity, false, executor.cause),
  });
  setRemoveHook(core, Transform.schema, () => writer.forgetPlacements());
  setRemoveHook(core, ChildOf.schema, (entity) => {
    const { cause } = executor;
    writer.forgetPlacements();
    // The link still exists while the hook runs, so the update waits until the command has finished.
    executor.followUp([() => update(entity, false, cause)]);
  });

  world.addObserver(Reparent, {
    name: "physics/reparent",
    run({ entity, event: { parent }, commands }): void {
      if (entity === null || !world.isAlive(entity)) return;
      if (parent !== null && !world.isAlive(parent)) return;
      const chain = selfAndAncestors(entity);
      const newChain = parent === null ? [] : selfAndAncestors(parent);
      executor.cause?.supervisor?.charge(ANCESTOR_FUEL * (chain.length + newChain.length));
      if (newChain.includes(entity)) return;
      const child = commands.entity(entity);
      child.tryInsert(Transform(clampPlacement(relativeTo(globalPlacementOf(chain), globalPlacementOf(newChain)))));
      // Its `Travel` so far was measured in the old parent's space, so reset it.
      if (world.has(entity, Travel)) child.tryInsert(Travel());
      if (parent === null) child.tryRemove(ChildOf);
      else child.tryInsert(ChildOf({ parent }));
    },
  });

  function selfAndAncestors(entity: Entity): Entity[] {
    return [entity, ...world.ancestors(entity)];
  }

  function globalPlacementOf(chain: readonly Entity[]): Placement {
    return chain.reduceRight(
      (above, each) => clampPlacement(compose(above, world.get(each, Transform) ?? IDENTITY_PLACEMENT)),
      IDENTITY_PLACEMENT,
    );
  }
}

/** An observer would do as well, but it would take an entity id, and so change the checksums of saved replays. */
function setRemoveHook(core: Core, schema: Schema, run: (entity: Entity) => void): void {
  const hook: Routine = {
    label: `the onRemove hook of ${schema.name}`,
    credit: undefined,
    exclusive: false,
    queries: [],
    readers: [],
    start: () => ({
      run: (input) => void run((input as [unknown, Entity])[1]),
      save(): void {},
      load(): void {},
      dispose(): void {},
    }),
  };
  const hooks = PHASES.map((phase) => phase === "onRemove" ? hook : undefined);
  core.types.attach(core.types.of(schema), { hooks, clone: undefined });
}

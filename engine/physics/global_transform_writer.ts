/** Writes the `GlobalTransform` of one entity and its descendants, between two runs of transform propagation. */
import type { Core, TypeInfo } from "../ecs/internal.ts";
import { ChildOf, type Entity } from "../ecs/mod.ts";
import type { ColumnReader } from "./column_reader.ts";
import { GlobalTransform, Transform } from "./components.ts";
import {
  composePaths,
  type MotionPath,
  MutableMotionPath,
  placementAt,
  readRow,
  storePlacement,
  type TransformColumns,
} from "./motion_path.ts";

/** Charged for each ancestor or descendant whose placement is computed. */
const ENTITY_FUEL = 40;

/** An entity's placement in map space. */
interface PlacedEntity {
  readonly entity: Entity;
  readonly parent: PlacedEntity | undefined;
  readonly path: MotionPath;
}

/**
 * Placements are computed from the ancestors' `Transform` values. A parent's `GlobalTransform` cannot be used, because
 * the parent may have none, or may have moved since the last propagation.
 */
export class GlobalTransformWriter {
  readonly #core: Core;
  readonly #columns: ColumnReader;
  readonly #transform: TypeInfo;
  readonly #global: TypeInfo;
  readonly #childOf: TypeInfo;
  readonly #local = new MutableMotionPath();
  /**
   * The entity that was updated last, with its ancestors. Without this, spawning a chain would take quadratic time. It
   * is valid while no `Transform` has been written since `#transformVersion`.
   */
  #last: PlacedEntity | undefined;
  #transformVersion = 0;

  constructor(core: Core, columns: ColumnReader) {
    this.#core = core;
    this.#columns = columns;
    this.#transform = core.types.of(Transform.schema);
    this.#global = core.types.of(GlobalTransform.schema);
    this.#childOf = core.types.of(ChildOf.schema);
    core.snapshotHooks.push(() => {
      const last = this.#transform.version === this.#transformVersion ? this.#last : undefined;
      return () => [this.#last, this.#transformVersion] = [last, this.#transform.version];
    });
  }

  /** Call this when an entity loses its `Transform` or its parent. */
  forgetPlacements(): void {
    this.#last = undefined;
  }

  /**
   * Updates an entity and its descendants, and returns the fuel that it took. Pass `isNew` if the current command has
   * just given the entity its `GlobalTransform`, along with any `Transform` that it has.
   */
  update(entity: Entity, isNew: boolean): number {
    const { entities, relations } = this.#core;
    const table = entities.tableOf(entity);
    if (!table) return 0;
    const ownWrites = isNew && table.byType[this.#transform.index] ? 1 : 0;
    if (this.#transform.version !== this.#transformVersion + ownWrites) this.#last = undefined;
    this.#transformVersion = this.#transform.version;

    const parent = this.#parentOf(entity);
    let above = this.#last;
    while (above && above.entity !== parent) above = above.parent;
    const ancestors = above ? [] : this.#ancestorsOf(entity);
    for (let i = ancestors.length - 1; i >= 0; i--) above = this.#place(ancestors[i], above);
    let count = ancestors.length;
    // The tree may be too deep to recurse.
    const pending = [this.#last = this.#place(entity, above)];
    for (let next = pending.pop(); next; next = pending.pop(), count++) {
      this.#store(next);
      for (const child of relations.sourcesOf(next.entity, this.#childOf)) pending.push(this.#place(child, next));
    }
    return ENTITY_FUEL * count;
  }

  #parentOf(entity: Entity): Entity | undefined {
    const { entities } = this.#core;
    const parent = this.#columns.parents(entities.tableOf(entity)!)?.[entities.rowOf(entity)];
    return parent && entities.tableOf(parent) ? parent : undefined;
  }

  /** Nearest first. A link that closes a cycle exists until the world removes it, so the walk must stop by itself. */
  #ancestorsOf(entity: Entity): Entity[] {
    const ancestors: Entity[] = [];
    const maxLength = this.#core.entities.tables.length;
    let each = this.#parentOf(entity);
    for (; each && each !== entity && ancestors.length < maxLength; each = this.#parentOf(each)) ancestors.push(each);
    return ancestors;
  }

  #place(entity: Entity, parent: PlacedEntity | undefined): PlacedEntity {
    const { entities } = this.#core;
    const path = new MutableMotionPath();
    const transforms = this.#columns.transforms(entities.tableOf(entity)!);
    readRow(parent ? this.#local : path, transforms, undefined, entities.rowOf(entity));
    if (parent) composePaths(parent.path, this.#local, path);
    return { entity, parent, path };
  }

  #store({ entity, parent, path }: PlacedEntity): void {
    const { entities, changeTick } = this.#core;
    const table = entities.tableOf(entity)!;
    const row = entities.rowOf(entity);
    const column = table.byType[this.#global.index];
    const local = this.#columns.transforms(table);
    // As in propagation, a root gets an exact copy of its `Transform`, which `path` has clamped.
    const placement = parent ? path : local && placementAt(local, row);
    if (column && placement && storePlacement(column.named as TransformColumns, row, placement)) {
      column.touch(row, changeTick);
    }
  }
}

/**
 * Reads the components that give colliders their places and shapes, straight from the world's tables, and tells caches
 * when those may have changed.
 */
import {
  type Core,
  type FieldCell,
  type NumberArray,
  QueryState,
  type RoutineInstance,
  type TableChunk,
  type TableColumn,
  type TypeInfo,
} from "../ecs/internal.ts";
import { ChildOf, type Entity } from "../ecs/mod.ts";
import { Collider, CollisionLayers, Transform, Travel } from "./components.ts";
import type { TransformColumns, TravelColumns } from "./motion_path.ts";

/** The entities that have the same set of components. */
export type EntityTable = TableChunk["table"];

type ColliderColumns = Readonly<Record<"kind" | "width" | "height" | "radius" | "offsetX" | "offsetY", NumberArray>>;
type LayerColumns = Readonly<Record<"member" | "filter", NumberArray>>;
type ColumnValues = Pick<TableColumn, "named" | "arrays">;

const DATA_FIELD = Collider.schema.names.indexOf("data");
const NO_QUERIES: readonly QueryState[] = [];

/**
 * A mod's writes reach the tables only when its routine returns, but a native routine's reach them at once. So that
 * spatial queries give both the same answers, `beforeRun` copies the columns that a native routine can write, and the
 * copies are read until the routine returns.
 */
export class ColumnReader {
  readonly #core: Core;
  readonly #transform: TypeInfo;
  readonly #travel: TypeInfo;
  readonly #collider: TypeInfo;
  readonly #layers: TypeInfo;
  readonly #childOf: TypeInfo;
  readonly #writingQueries = new WeakMap<RoutineInstance, readonly QueryState[]>();
  /** Kept from run to run, so that their arrays can be reused. `changeTick` identifies the run that made each copy. */
  readonly #copies = new Map<TableColumn, ColumnValues & { changeTick: number }>();
  #copiedAt = -1;
  #revision = 0;
  /** What `revision` last saw. */
  #seen = { writingRun: 0, versions: -1, isBusy: false, retiring: 0 };

  constructor(core: Core) {
    this.#core = core;
    [this.#transform, this.#travel, this.#collider, this.#layers, this.#childOf] = [
      Transform,
      Travel,
      Collider,
      CollisionLayers,
      ChildOf,
    ].map(({ schema }) => core.types.of(schema));
    core.snapshotHooks.push(() => () => {
      this.#seen.versions = this.#copiedAt = -1;
      this.#copies.clear();
    });
  }

  /**
   * Increases when anything that this class reads may have changed. It also increases at the start of every tick, so
   * that the fuel for a tick never depends on what was cached before it.
   */
  get revision(): number {
    const { current, changeTick, storage, time, executor, retiring } = this.#core;
    const seen = this.#seen;
    // A native routine's writes are not counted one by one, so its whole run has a revision of its own.
    const writingRun = current && this.#writingQueriesOf(current).length > 0 ? changeTick : 0;
    if (writingRun !== 0 && writingRun === seen.writingRun) return this.#revision;
    const versions = time.tick + storage.version + this.#transform.version + this.#travel.version +
      this.#collider.version + this.#layers.version + this.#childOf.version;
    if (
      writingRun !== seen.writingRun || versions !== seen.versions || executor.busy !== seen.isBusy ||
      retiring.length !== seen.retiring
    ) {
      this.#seen = { writingRun, versions, isBusy: executor.busy, retiring: retiring.length };
      this.#revision++;
    }
    return this.#revision;
  }

  /** Copies the columns that a native routine can write. Call it as the routine's run begins. */
  beforeRun(instance: RoutineInstance): void {
    for (const query of this.#writingQueriesOf(instance)) {
      this.#copiedAt = this.#core.changeTick;
      for (const { columns, count } of query.occupied()) {
        for (const term of query.written) {
          const column = columns[term];
          if (column && this.#isRead(column.info)) this.#copy(column, count);
        }
      }
    }
  }

  transforms(table: EntityTable): TransformColumns | undefined {
    return this.#valuesOf(table, this.#transform)?.named as TransformColumns | undefined;
  }

  travels(table: EntityTable): TravelColumns | undefined {
    return this.#valuesOf(table, this.#travel)?.named as TravelColumns | undefined;
  }

  layers(table: EntityTable): LayerColumns | undefined {
    return this.#valuesOf(table, this.#layers)?.named as LayerColumns | undefined;
  }

  /** The numeric fields of `Collider`, in a table that has it. */
  colliders(table: EntityTable): ColliderColumns {
    return this.#valuesOf(table, this.#collider)!.named as ColliderColumns;
  }

  /** The `data` field of `Collider`, in a table that has it. */
  shapeData(table: EntityTable): readonly (readonly number[])[] {
    return this.#valuesOf(table, this.#collider)!.arrays[DATA_FIELD] as number[][];
  }

  /** The `parent` field of `ChildOf`. */
  parents(table: EntityTable): ArrayLike<Entity> | undefined {
    return table.byType[this.#childOf.index]?.arrays[0] as ArrayLike<Entity> | undefined;
  }

  #valuesOf(table: EntityTable, info: TypeInfo): ColumnValues | undefined {
    const column = table.byType[info.index];
    if (!column || this.#copiedAt !== this.#core.changeTick) return column;
    const copy = this.#copies.get(column);
    return copy?.changeTick === this.#copiedAt ? copy : column;
  }

  #isRead(info: TypeInfo): boolean {
    return info === this.#transform || info === this.#travel || info === this.#collider || info === this.#layers;
  }

  /** The queries through which a native routine can write the components that this class reads. */
  #writingQueriesOf(instance: RoutineInstance): readonly QueryState[] {
    const { queries } = instance.routine;
    if (queries.length === 0 || instance.scope.author.supervisor) return NO_QUERIES;
    let found = this.#writingQueries.get(instance);
    if (!found) {
      found = queries
        .filter(({ data }) =>
          data.some(({ term, schema }) => term === "write" && this.#isRead(this.#core.types.of(schema)))
        )
        .map((spec) => new QueryState(this.#core, spec));
      this.#writingQueries.set(instance, found);
    }
    return found;
  }

  #copy(column: TableColumn, count: number): void {
    let copy = this.#copies.get(column);
    if (!copy || copy.arrays[0].length < count) {
      const arrays = column.arrays.map((array) => array.slice());
      const named = Object.fromEntries(column.info.schema.names.map((name, field) => [name, arrays[field]]));
      this.#copies.set(column, copy = { arrays, named: named as ColumnValues["named"], changeTick: 0 });
    }
    copy.changeTick = this.#copiedAt;
    for (let field = 0; field < copy.arrays.length; field++) {
      const from = column.arrays[field];
      const to = copy.arrays[field] as FieldCell[];
      for (let row = 0; row < count; row++) to[row] = from[row];
    }
  }
}

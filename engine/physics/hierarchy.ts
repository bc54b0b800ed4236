/** Computes and caches the map-space position and motion of entities from those of their ancestors. */
import { type Core, SLOT_MASK } from "../ecs/internal.ts";
import type { Entity } from "../ecs/mod.ts";
import type { ColumnReader } from "./column_reader.ts";
import { composePaths, type MotionPath, MutableMotionPath, readRow } from "./motion_path.ts";
import type { UnpaidFuel } from "./unpaid_fuel.ts";

/** Charged for each entity that is checked, whether or not its path has to be recomputed. */
const NODE_FUEL = 60;

/** One entity. Its `path` is recomputed only when it or an ancestor has changed. */
class HierarchyNode {
  parent: HierarchyNode | undefined = undefined;
  /** `local` is in the parent's space, and `path` is in map space. */
  readonly local = new MutableMotionPath();
  readonly path = new MutableMotionPath();
  isDirty = true;
  /** The revisions at which `path` was last recomputed, and last confirmed to be up to date. */
  changedAt = -1;
  checkedAt = -1;

  constructor(readonly entity: Entity) {}
}

/**
 * A cache over the current `Transform`, `Travel` and `ChildOf` values. An entity with no `Transform` passes its
 * parent's on to its children. A disabled entity still positions its children.
 */
export class Hierarchy {
  readonly #core: Core;
  readonly #columns: ColumnReader;
  readonly #unpaid: UnpaidFuel;
  /** Indexed by the entity's slot. */
  readonly #nodes: (HierarchyNode | undefined)[] = [];
  readonly #chain: HierarchyNode[] = [];

  constructor(core: Core, columns: ColumnReader, unpaid: UnpaidFuel) {
    this.#core = core;
    this.#columns = columns;
    this.#unpaid = unpaid;
  }

  /**
   * A living entity's path in map space. The result is valid until the world changes. A loop can read `revision` once
   * and pass it in.
   */
  pathOf(entity: Entity, revision: number = this.#columns.revision): MotionPath {
    const node = this.#nodeOf(entity);
    // Collect the unchecked ancestors, then update them from the top down. The chain may be too deep to recurse.
    const chain = this.#chain;
    for (let each: HierarchyNode | undefined = node; each && each.checkedAt !== revision; each = each.parent) {
      each.checkedAt = revision;
      this.#read(each);
      chain.push(each);
    }
    for (let each = chain.pop(); each; each = chain.pop()) {
      if (!each.isDirty && (!each.parent || each.parent.changedAt <= each.changedAt)) continue;
      const { parent, local, path } = each;
      if (parent) composePaths(parent.path, local, path);
      else path.copyPlacement(local).setMotion(local.dx, local.dy, local.turn);
      each.isDirty = false;
      each.changedAt = revision;
    }
    return node.path;
  }

  #nodeOf(entity: Entity): HierarchyNode {
    const nodes = this.#nodes;
    const slot = entity & SLOT_MASK;
    while (nodes.length <= slot) nodes.push(undefined);
    const known = nodes[slot];
    return known?.entity === entity ? known : nodes[slot] = new HierarchyNode(entity);
  }

  #read(node: HierarchyNode): void {
    const { entities } = this.#core;
    const columns = this.#columns;
    const table = entities.tableOf(node.entity)!;
    const row = entities.rowOf(node.entity);
    const target = columns.parents(table)?.[row];
    const parent = target && entities.tableOf(target) ? this.#nodeOf(target) : undefined;
    const hasMoved = readRow(node.local, columns.transforms(table), columns.travels(table), row);
    node.isDirty ||= hasMoved || parent !== node.parent;
    node.parent = parent;
    this.#unpaid.add(this.#unpaid.authorIndexOf(node.entity), NODE_FUEL);
  }
}

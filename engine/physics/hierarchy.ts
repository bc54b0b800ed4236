/** Computes and caches the map-space position and motion of entities that have a parent or children. */
import { type Core, coreOf } from "../ecs/internal.ts";
import {
  ChildOf,
  Children,
  Disabled,
  type Entity,
  has,
  optional,
  or,
  query,
  read,
  withAll,
  type World,
} from "../ecs/mod.ts";
import { Transform, Travel } from "./components.ts";
import { composePaths, type MotionPath, MutableMotionPath, readRow } from "./motion_path.ts";
import { type ChunkOf, DirectQuery } from "./direct_query.ts";

/** An entity with a parent or children. Its `path` is recomputed only when it or an ancestor has changed. */
class HierarchyNode {
  parent: HierarchyNode | undefined = undefined;
  /** `local` is in the parent's space, and `path` is in map space. */
  readonly local = new MutableMotionPath();
  readonly path = new MutableMotionPath();
  isDirty = true;
  /** The world revisions at which `path` was last recomputed, and last confirmed to be up to date. */
  changedAt = -1;
  checkedAt = -1;

  constructor(readonly entity: Entity) {}
}

type HierarchyChunk = ChunkOf<typeof HIERARCHY_MEMBERS>;

// An entity with no Transform passes its parent's on to its children. Disabled entities are included, because they
// still position their children.
const HIERARCHY_MEMBERS = query(
  optional(read(Transform)),
  optional(read(Travel)),
  optional(read(ChildOf)),
  has(Disabled),
  or(withAll(ChildOf), withAll(Children)),
);

/** A cache over the current `Transform`, `Travel` and `ChildOf` values, refreshed when the world's revision changes. */
export class Hierarchy {
  /** The total number of nodes read, for charging fuel. It does not depend on what is cached. */
  nodesRead = 0;
  readonly #core: Core;
  readonly #query: DirectQuery<typeof HIERARCHY_MEMBERS>;
  #chunks: readonly HierarchyChunk[] = [];
  /** In the order of the chunks' rows. */
  #nodes: HierarchyNode[] = [];
  #byEntity = new Map<Entity, HierarchyNode>();
  readonly #chain: HierarchyNode[] = [];
  #revision = -1;

  constructor(world: World) {
    this.#core = coreOf(world);
    this.#query = new DirectQuery(world, HIERARCHY_MEMBERS);
  }

  /** An entity's path in map space, if it has a parent or a child. The result is valid until the world changes. */
  pathOf(entity: Entity): MotionPath | undefined {
    if (this.#revision !== this.#core.revision) this.#readTransforms();
    const node = this.#byEntity.get(entity);
    if (!node || node.checkedAt === this.#revision) return node?.path;
    // Collect the unchecked ancestors, then update them from the top down. The chain may be too deep to recurse.
    const chain = this.#chain;
    for (let each: HierarchyNode | undefined = node; each && each.checkedAt !== this.#revision; each = each.parent) {
      each.checkedAt = this.#revision;
      chain.push(each);
    }
    for (let each = chain.pop(); each; each = chain.pop()) {
      if (!each.isDirty && (!each.parent || each.parent.changedAt <= each.changedAt)) continue;
      const { parent, local, path } = each;
      if (parent) composePaths(parent.path, local, path);
      else path.copyPlacement(local).setMotion(local.dx, local.dy, local.turn);
      each.isDirty = false;
      each.changedAt = this.#revision;
    }
    return node.path;
  }

  #readTransforms(): void {
    this.#revision = this.#core.revision;
    const chunks = this.#query.chunks();
    const rowsChanged = chunks !== this.#chunks;
    if (rowsChanged) this.#rebuildNodes(chunks);
    let next = 0;
    for (const { 0: count, 1: transform, 2: travel, 3: childOf } of chunks) {
      for (let i = 0; i < count; i++) {
        const node = this.#nodes[next++];
        if (rowsChanged || (childOf && childOf.parent[i] !== node.parent?.entity)) {
          const parent = childOf && this.#byEntity.get(childOf.parent[i] as Entity);
          node.isDirty ||= parent !== node.parent;
          node.parent = parent;
        }
        if (readRow(node.local, transform, travel, i)) node.isDirty = true;
      }
    }
    this.nodesRead += next;
  }

  #rebuildNodes(chunks: readonly HierarchyChunk[]): void {
    const known = this.#byEntity;
    this.#chunks = chunks;
    this.#nodes = [];
    this.#byEntity = new Map();
    for (const { 0: count, 5: entities } of chunks) {
      for (let i = 0; i < count; i++) {
        const node = known.get(entities[i]) ?? new HierarchyNode(entities[i]);
        this.#nodes.push(node);
        this.#byEntity.set(node.entity, node);
      }
    }
  }
}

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
import { compose, type Placement, toPlacement, transformPoint } from "../math/placement.ts";
import { Transform, Travel } from "./components.ts";
import { MAX_SCALE, tame } from "./limits.ts";
import { type ChunkOf, Watch } from "./watch.ts";

/** Where an entity is, and how far it moved and turned to get there in this tick. */
export interface Path extends Placement {
  readonly dx: number;
  readonly dy: number;
  readonly turn: number;
}

/** A linked entity. Paths never change, so one that is the same object as before needs no following again. */
interface Node {
  parent: Entity | null;
  /** In its parent's space. */
  local: Path;
  /** In the map's space, or undefined if `local` has changed since. */
  path: Path | undefined;
  /** The path of the parent that `path` was worked out from. */
  basis: Path | undefined;
  /** The revision of the world at which `path` was last known to be right. */
  checkedAt: number;
}

type LinkedChunk = ChunkOf<typeof LINKED>;

const AT_REST: Path = toPath(toPlacement({ x: 0, y: 0 }));

// An entity with no Transform passes its parent's on, and a disabled one still holds its children in place.
const LINKED = query(
  optional(read(Transform)),
  optional(read(Travel)),
  optional(read(ChildOf)),
  has(Disabled),
  or(withAll(ChildOf), withAll(Children)),
);

/** Makes a {@link Path}, held within the limits. */
export function toPath(at: Readonly<Placement>, dx = 0, dy = 0, turn = 0): Path {
  return {
    x: tame(at.x),
    y: tame(at.y),
    rotation: tame(at.rotation),
    scaleX: tame(at.scaleX, MAX_SCALE),
    scaleY: tame(at.scaleY, MAX_SCALE),
    dx: tame(dx),
    dy: tame(dy),
    turn: tame(turn),
  };
}

/** Works out where parents and children are in the map, from their transforms as they stand. */
export class Hierarchy {
  /** A running total, as a measure of work. It does not depend on what is remembered. */
  nodesRead = 0;
  readonly #world: World;
  readonly #linked: Watch<typeof LINKED>;
  #chunks: readonly LinkedChunk[] = [];
  /** In the order of the chunks' rows. */
  #nodes: Node[] = [];
  #byEntity = new Map<Entity | null, Node>();
  #revision = -1;

  constructor(world: World) {
    this.#world = world;
    this.#linked = new Watch(world, LINKED);
  }

  /** The path of an entity in the map's space, if it has a parent or a child. */
  pathOf(entity: Entity): Path | undefined {
    if (this.#revision !== this.#world.revision) this.#read();
    const node = this.#byEntity.get(entity);
    if (!node || node.checkedAt === this.#revision) return node?.path;
    // The chain is gathered and then unwound, since it may be too deep to recurse.
    const chain = [node];
    let above = this.#byEntity.get(node.parent);
    for (; above && above.checkedAt !== this.#revision; above = this.#byEntity.get(above.parent)) chain.push(above);
    let basis = above?.path;
    for (let i = chain.length - 1; i >= 0; i--) {
      const each = chain[i];
      if (!each.path || each.basis !== basis) each.path = basis ? follow(basis, each.local) : each.local;
      each.basis = basis;
      each.checkedAt = this.#revision;
      basis = each.path;
    }
    return basis;
  }

  #read(): void {
    this.#revision = this.#world.revision;
    const chunks = this.#linked.chunks();
    if (chunks !== this.#chunks) this.#list(chunks);
    let next = 0;
    for (const { 0: count, 1: transform, 2: travel, 3: link } of chunks) {
      for (let i = 0; i < count; i++) {
        const node = this.#nodes[next++];
        node.parent = link ? link.parent[i] as Entity : null;
        const dx = travel ? travel.x[i] : 0;
        const dy = travel ? travel.y[i] : 0;
        const turn = travel ? travel.rotation[i] : 0;
        const { local } = node;
        if (local.dx === dx && local.dy === dy && local.turn === turn && isPlacedAt(local, transform, i)) continue;
        node.local = toPath(transform ? placementAt(transform, i) : AT_REST, dx, dy, turn);
        node.path = undefined;
      }
    }
    this.nodesRead += next;
  }

  #list(chunks: readonly LinkedChunk[]): void {
    const known = this.#byEntity;
    this.#chunks = chunks;
    this.#nodes = [];
    this.#byEntity = new Map();
    for (const { 0: count, 5: entities } of chunks) {
      for (let i = 0; i < count; i++) {
        const node = known.get(entities[i]) ??
          { parent: null, local: AT_REST, path: undefined, basis: undefined, checkedAt: -1 };
        this.#nodes.push(node);
        this.#byEntity.set(entities[i], node);
      }
    }
  }
}

/** One row of a chunk of transforms. */
export function placementAt(columns: Readonly<Record<keyof Placement, ArrayLike<number>>>, row: number): Placement {
  const { x, y, rotation, scaleX, scaleY } = columns;
  return { x: x[row], y: y[row], rotation: rotation[row], scaleX: scaleX[row], scaleY: scaleY[row] };
}

function isPlacedAt(at: Path, transform: LinkedChunk[1], row: number): boolean {
  if (!transform) return at === AT_REST;
  return at.x === transform.x[row] && at.y === transform.y[row] && at.rotation === transform.rotation[row] &&
    at.scaleX === transform.scaleX[row] && at.scaleY === transform.scaleY[row];
}

function follow(parent: Path, child: Path): Path {
  const end = compose(parent, child);
  if (!parent.dx && !parent.dy && !parent.turn && !child.dx && !child.dy && !child.turn) return toPath(end);
  const { x, y, rotation, scaleX, scaleY } = parent;
  const before = { x: x - parent.dx, y: y - parent.dy, rotation: rotation - parent.turn, scaleX, scaleY };
  const start = transformPoint(before, { x: child.x - child.dx, y: child.y - child.dy });
  return toPath(end, end.x - start.x, end.y - start.y, parent.turn + Math.sign(scaleX * scaleY) * child.turn);
}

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
import { tame, tamePlacement } from "./limits.ts";
import { Watch } from "./watch.ts";

/** Where an entity is, and how far it moved and turned to get there in this tick. */
export interface Path extends Placement {
  readonly dx: number;
  readonly dy: number;
  readonly turn: number;
}

interface Node {
  /** Null once `path` is in the map's space. */
  parent: Entity | null;
  path: Path;
}

const ORIGIN: Placement = toPlacement({ x: 0, y: 0 });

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
  const { x, y, rotation, scaleX, scaleY } = tamePlacement(at);
  return { x, y, rotation, scaleX, scaleY, dx: tame(dx), dy: tame(dy), turn: tame(turn) };
}

/** Works out where parents and children are in the map, from their transforms as they stand. */
export class Hierarchy {
  /** A running total, as a measure of work. */
  nodesRead = 0;
  readonly #world: World;
  readonly #linked: Watch<typeof LINKED>;
  readonly #nodes = new Map<Entity, Node>();
  #revision = -1;

  constructor(world: World) {
    this.#world = world;
    this.#linked = new Watch(world, LINKED);
  }

  /** The path of an entity in the map's space, if it has a parent or a child. */
  pathOf(entity: Entity): Path | undefined {
    if (this.#revision !== this.#world.revision) this.#read();
    const node = this.#nodes.get(entity);
    if (!node || node.parent === null) return node?.path;
    // The chain is gathered and then unwound, since it may be too deep to recurse.
    const chain: Node[] = [];
    let above: Node | undefined = node;
    while (above && above.parent !== null) {
      chain.push(above);
      const parent: Entity = above.parent;
      above.parent = null;
      above = this.#nodes.get(parent);
    }
    for (let i = chain.length - 1; i >= 0; above = chain[i--]) {
      if (above) chain[i].path = follow(above.path, chain[i].path);
    }
    return node.path;
  }

  #read(): void {
    this.#revision = this.#world.revision;
    this.#nodes.clear();
    for (const [count, transform, travel, link, , entities] of this.#linked.chunks()) {
      this.nodesRead += count;
      for (let i = 0; i < count; i++) {
        const at = transform ? placementAt(transform, i) : ORIGIN;
        const path = toPath(at, travel?.x[i], travel?.y[i], travel?.rotation[i]);
        this.#nodes.set(entities[i], { parent: link ? link.parent[i] as Entity : null, path });
      }
    }
  }
}

/** One row of a chunk of transforms. */
export function placementAt(columns: Readonly<Record<keyof Placement, ArrayLike<number>>>, row: number): Placement {
  const { x, y, rotation, scaleX, scaleY } = columns;
  return { x: x[row], y: y[row], rotation: rotation[row], scaleX: scaleX[row], scaleY: scaleY[row] };
}

function follow(parent: Path, child: Path): Path {
  const end = compose(parent, child);
  if (!parent.dx && !parent.dy && !parent.turn && !child.dx && !child.dy && !child.turn) return toPath(end);
  const { x, y, rotation, scaleX, scaleY } = parent;
  const before = { x: x - parent.dx, y: y - parent.dy, rotation: rotation - parent.turn, scaleX, scaleY };
  const start = transformPoint(before, { x: child.x - child.dx, y: child.y - child.dy });
  return toPath(end, end.x - start.x, end.y - start.y, parent.turn + Math.sign(scaleX * scaleY) * child.turn);
}

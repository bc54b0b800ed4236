/**
 * Prefabs, which are reusable trees of entities: how one is defined, and how it is expanded into the components and observers to spawn.
 */
import type { Entity } from "../entity.ts";
import { checkKeys, describe, EcsError } from "../error.ts";
import { topicOf } from "../schema/event.ts";
import { ChildOf } from "../schema/relationship.ts";
import { type NoFields, Value } from "../schema/schema.ts";
import { type Bundle, type FlatBundle, flatten, type Related } from "./bundle.ts";
import type { ObserveCommand } from "./command_data.ts";
import type { CommandSink } from "./command_sink.ts";
import type { QueryDeclarations, ReaderDeclarations, ResourceDeclarations } from "./context.ts";
import type { Observable, ObserverDefinition, OrRun } from "./definitions.ts";
import type { ContextFactory } from "./routine.ts";
import { asDefinition, observerRoutine } from "./routine_kinds.ts";

/** The entities of one spawned prefab. */
export interface PrefabInstance {
  /** The entity at the top. */
  readonly root: Entity;
  /** Returns the descendant at a path of names from the root, such as `"turret/barrel"`. */
  find(path: string): Entity;
}

/**
 * What a prefab's `observers` function receives.
 * @internal
 */
export interface PrefabObserverContext<X> extends PrefabInstance {
  /** Declares an observer that watches this entity of the prefab. It takes the same arguments as an entity's `observe`. */
  observe<
    T extends Observable,
    Q extends QueryDeclarations = NoFields,
    R extends ResourceDeclarations = NoFields,
    M extends ReaderDeclarations = NoFields,
    L = undefined,
  >(event: T, observer: OrRun<Omit<ObserverDefinition<X, Q, R, M, L, T>, "watch">>): void;
}

/** One entity of a prefab. */
export interface PrefabNode<X = unknown> {
  /** A prefab to start from. Components given here patch just the fields that they name, and children merge by name. */
  readonly extends?: Prefab;
  /** The entity's components. Pass a function to refer to other entities of the prefab that is being defined. */
  readonly components?: Bundle | ((instance: PrefabInstance) => Bundle);
  /**
   * Declares the observers that watch the entity, by calling `observe`. It is called for each instance that is spawned.
   * The observers of the prefab that this one extends are kept, and run first.
   */
  observers?(context: PrefabObserverContext<X>): void;
  /** The entity's children, by the names that `find` takes. */
  readonly children?: Readonly<Record<string, PrefabNode<X> | Prefab>>;
}

/**
 * A reusable tree of entities. Spawn it with `spawnPrefab`.
 *
 * @example
 * ```ts
 * const Buoy: Prefab = definePrefab({ components: [Transform(), Sprite({ image: "buoy.svg" })] });
 * commands.spawnPrefab(Buoy, Transform({ x: 300, y: 80 }));
 * ```
 */
export class Prefab {
  /** @internal */
  readonly node: PrefabNode;

  /** @internal */
  constructor(node: PrefabNode) {
    this.node = node;
  }
}

/**
 * Defines a reusable tree of entities. Spawn it with `spawnPrefab`.
 *
 * @example
 * ```ts
 * const Angler = definePrefab({
 *   components: [Transform(), Sprite({ image: "angler.svg" })],
 *   children: { lure: { components: [Transform({ x: 30, y: -10 }), Collider.circle(6), Hazard()] } },
 * });
 * const { root, find } = commands.spawnPrefab(Angler, Transform({ x: 200, y: 100 }));
 * commands.entity(find("lure")).insert(Hazard({ owner }));
 * ```
 */
export function definePrefab<X = unknown>(node: PrefabNode<X>): Prefab {
  const check = (each: PrefabNode | Prefab): void => {
    if (each instanceof Prefab) return;
    checkKeys("define a prefab", each, ["extends", "components", "observers", "children"]);
    if (each.observers !== undefined && typeof each.observers !== "function") {
      throw new EcsError(
        "invalid",
        `Cannot define a prefab: observers must be a function, got ${describe(each.observers)}. ` +
          "Write observers: ({ observe }) => observe(Event, …)",
      );
    }
    if ("extends" in each) checkPrefab("extend a prefab", each.extends);
    if (typeof each.components !== "function") flatten("define a prefab", [each.components]);
    for (const [name, child] of Object.entries(each.children ?? {})) {
      if (name.includes("/")) throw new EcsError("invalid", `Cannot define a prefab: the name "${name}" has a "/"`);
      check(child);
    }
  };
  check(node);
  return new Prefab(node);
}

function checkPrefab(action: string, prefab: unknown): Prefab {
  if (prefab instanceof Prefab) return prefab;
  throw new EcsError("invalid", `Cannot ${action}: expected the result of definePrefab, got ${describe(prefab)}`);
}

/** An observer that is ready to be added. */
type PrefabObserver = Pick<ObserveCommand, "topic" | "routine">;

/** One entity to spawn for a prefab. */
interface PrefabEntity {
  readonly entity: Entity;
  /** The root has none. */
  readonly parent: Entity | undefined;
  readonly bundle: FlatBundle;
  readonly observers: readonly PrefabObserver[];
}

/** One entity of a prefab that is being spawned. Its lists go from the base prefab to the last override. */
class ExpandedNode implements PrefabInstance {
  readonly children = new Map<string, ExpandedNode>();
  readonly layers: (() => Bundle)[] = [];
  readonly observerLayers: (() => PrefabObserver[])[] = [];

  constructor(readonly root: Entity, readonly parent?: Entity) {}

  readonly find = (path: string): Entity => {
    const step = (expanded: ExpandedNode, name: string): ExpandedNode => {
      const child = expanded.children.get(name);
      if (child) return child;
      const known = [...expanded.children.keys()].join(", ") || "none";
      throw new EcsError(
        "missing",
        `Cannot find "${path}" in the prefab: "${name}" is not among the children (${known})`,
      );
    };
    return path.split("/").reduce(step, this).root;
  };
}

/** Allocates a prefab's entities, and lists them with their components and observers, parents first. */
export function expandPrefab(
  prefab: Prefab,
  patch: Bundle,
  { backend, factory }: CommandSink,
): { instance: PrefabInstance; entities: PrefabEntity[] } {
  const root = new ExpandedNode(backend.allocate());
  const nodes = [root];
  const apply = (node: PrefabNode | Prefab, expanded: ExpandedNode, scope: ExpandedNode): void => {
    if (node instanceof Prefab) return apply(node.node, expanded, expanded);
    if (node.extends) apply(node.extends, expanded, expanded);
    const { components } = node;
    expanded.layers.push(() => typeof components === "function" ? components(scope) : components);
    if (node.observers) expanded.observerLayers.push(() => observersOf(node, scope, factory));
    for (const [name, childNode] of Object.entries(node.children ?? {})) {
      let child = expanded.children.get(name);
      if (!child) {
        expanded.children.set(name, child = new ExpandedNode(backend.allocate(), expanded.root));
        child.layers.push(() => ChildOf({ parent: expanded.root }));
        nodes.push(child);
      }
      apply(childNode, child, scope);
    }
  };
  apply(checkPrefab("spawn a prefab", prefab), root, root);
  root.layers.push(() => patch);
  return {
    instance: { root: root.root, find: root.find },
    entities: nodes.map((expanded) => ({
      entity: expanded.root,
      parent: expanded.parent,
      bundle: mergeLayers(expanded),
      observers: expanded.observerLayers.flatMap((layer) => layer()),
    })),
  };
}

/** Calls a node's `observers` function, and returns the observers that it declares. */
function observersOf(node: PrefabNode, { root, find }: PrefabInstance, factory: ContextFactory): PrefabObserver[] {
  const action = "add an observer to a prefab";
  const observers: PrefabObserver[] = [];
  let hasReturned = false;
  const observe = (event: unknown, observer: unknown): void => {
    if (hasReturned) {
      throw new EcsError(
        "access",
        `Cannot ${action}: its observers function has returned. Use commands.entity(id).observe(…)`,
      );
    }
    const [topic, definition] = [topicOf(action, event), asDefinition(observer)];
    const routine = observerRoutine(factory, topic, definition);
    if ("watch" in definition) {
      throw new EcsError("invalid", `Cannot ${action}: it watches its own entity, so leave out watch`);
    }
    observers.push({ topic, routine });
  };
  node.observers!({ root, find, observe });
  hasReturned = true;
  return observers;
}

function mergeLayers({ layers }: ExpandedNode): FlatBundle {
  const merged = new Map<string, Value>();
  const related: Related[] = [];
  for (const layer of layers) {
    const flat = flatten("spawn a prefab", [layer()]);
    related.push(...flat.related);
    for (const { schema, cells, given } of flat.values) {
      const base = merged.get(schema.id);
      const patched = cells.map((cell, index) => !base || given & (1 << index) ? cell : base.cells[index]);
      merged.set(schema.id, new Value(schema, patched, given | (base?.given ?? 0)));
    }
  }
  return { values: [...merged.values()], related };
}

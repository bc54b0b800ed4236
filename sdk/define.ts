/**
 * `defineMod`, and the SDK's versions of the ECS's `define*` functions, which record each type for the host and give
 * hooks and observers the game's services.
 */
import type {
  ComponentDefinition,
  Definition,
  EventDefinition,
  Fields,
  QueryDeclarations,
  RelationshipDefinition,
} from "../engine/ecs/internal.ts";
import * as ecs from "../engine/ecs/mod.ts";
import type { GameServices } from "../engine/game/services.ts";
import { declareType } from "./guest/declared_types.ts";
import type { Mod } from "./mod_api.ts";

/**
 * What a mod's main file exports by default.
 * @internal
 */
export class ModDefinition {
  constructor(readonly setUp: (mod: Mod) => void) {}
}

/**
 * Defines a mod. Export the result as the default of the mod's main file. The callback runs at the start of every
 * round, in a fresh copy of the mod's memory, so variables do not carry over between rounds.
 *
 * @example
 * ```ts
 * export default defineMod((mod) => {
 *   mod.addObserver(PlayerKilled, ({ commands }) => {
 *     commands.trigger(Shake({ strength: 8, seconds: 0.3 }));
 *   });
 * });
 * ```
 */
export function defineMod(setUp: (mod: Mod) => void): ModDefinition {
  if (typeof setUp !== "function") {
    throw new TypeError("Cannot define a mod: pass a function, as in defineMod((mod) => {})");
  }
  return new ModDefinition(setUp);
}

/**
 * Defines a type of component. Without `fields` it is a marker. The `id` is a ULID that no other type uses, which the
 * `mod ulid` command generates.
 *
 * @example
 * ```ts
 * const Sway = defineComponent({
 *   id: "01MA9D0HXAZC1YBF4S4SQG6Z92",
 *   name: "Sway",
 *   fields: { phase: field.f64(0), reach: field.f64(60) },
 *   requires: [Velocity],
 * });
 * commands.spawn(Transform({ x: 100, y: 50 }), Sway({ reach: 20 }));
 * ```
 */
export function defineComponent<
  F extends Fields = ecs.NoFields,
  I extends boolean = false,
  Q extends QueryDeclarations = ecs.NoFields,
  X = GameServices,
>(definition: ComponentDefinition<F, I, Q, X>): ecs.ComponentType<F, I extends true ? false : true> {
  return declareType(ecs.defineComponent(definition));
}

/**
 * Defines a type of resource: data of which the match holds at most one.
 *
 * @example
 * ```ts
 * const Tide = defineResource({ id: "01MA9D0J6PBJFXPEQ5MN1ZZ7JH", name: "Tide", fields: { level: field.f64(0) } });
 * mod.insertResource(Tide());
 * mod.addSystem({
 *   name: "rise",
 *   resources: { tide: write(Tide) },
 *   run({ tide, time }) {
 *     tide.level += 5 * time.delta;
 *   },
 * });
 * ```
 */
export function defineResource<F extends Fields = ecs.NoFields>(definition: Definition<F>): ecs.ResourceType<F> {
  return declareType(ecs.defineResource(definition));
}

/**
 * Defines a type of event. Use `trigger` to run its observers, or `send` to buffer it for readers.
 *
 * @example
 * ```ts
 * const Scored = defineEvent({ id: "01MA9D0JFH2S95SKR1BP6NSD4C", name: "Scored", fields: { points: field.u8(1) } });
 * mod.addObserver(Scored, ({ event }) => console.log(`${event.points} points`));
 * commands.trigger(Scored({ points: 3 }));
 * ```
 */
export function defineEvent<F extends Fields = ecs.NoFields>(definition: EventDefinition<F>): ecs.EventType<F> {
  return declareType(ecs.defineEvent(definition));
}

/**
 * Defines a relationship between entities, like `ChildOf`. The target gets the `inverse` component, which lists the
 * entities that point to it.
 *
 * @example
 * ```ts
 * const Follows = defineRelationship({
 *   id: "01MA9D0JR6ZNNN7JFYSTKG5FA1",
 *   name: "Follows",
 *   inverse: { id: "01MA9D0K12EW90V7MHCZS4C30P", name: "Followers" },
 *   linkedDespawn: true,
 * });
 * commands.spawn(Transform(), Follows({ target: fish }));
 * ```
 */
export function defineRelationship<K extends string = "target", F extends Fields = ecs.NoFields>(
  definition: RelationshipDefinition<K, F>,
): ecs.RelationshipType<K, F> {
  return declareType(ecs.defineRelationship(definition));
}

/**
 * Defines a reusable tree of entities, with the observers that watch them. Spawn it with `spawnPrefab`.
 *
 * @example
 * ```ts
 * const Angler = definePrefab({
 *   components: [Transform(), Sprite({ image: "angler.svg" })],
 *   observers: ({ observe }) => observe(End, ({ commands }) => commands.trigger(Shake({ strength: 4 }))),
 *   children: { lure: { components: [Transform({ x: 30, y: -10 }), Collider.circle(6), Hazard()] } },
 * });
 * const { root, find } = commands.spawnPrefab(Angler, Transform({ x: 200, y: 100 }));
 * commands.entity(find("lure")).insert(Hazard({ owner }));
 * ```
 */
export function definePrefab<X = GameServices>(node: ecs.PrefabNode<X>): ecs.Prefab {
  return ecs.definePrefab(node);
}

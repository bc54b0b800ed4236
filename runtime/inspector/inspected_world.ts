/** Read-only access to a world for the inspector: entities' components, hierarchy, positions and display names. */
import { type Core, coreOf, type Schema, type TypeInfo } from "../../engine/ecs/internal.ts";
import { ChildOf, Children, type ComponentType, type DataOf, type Entity } from "../../engine/ecs/mod.ts";
import { Fish } from "../../engine/game/fish/components.ts";
import { Item, ItemKind } from "../../engine/game/items/components.ts";
import type { GameWorld } from "../../engine/game/mod.ts";
import { Sprite } from "../../engine/game/presentation/components.ts";
import { compose, type Placement, toPlacement } from "../../engine/math/placement.ts";
import { Transform } from "../../engine/physics/components.ts";
import { clampPlacement } from "../../engine/physics/limits.ts";
import type { TypeView } from "../../engine/protocol/inspector.ts";

const MAX_LABEL_LENGTH = 80;
const ORIGIN = toPlacement({ x: 0, y: 0 });
/** These components are too common to help identify an entity, so they are listed last. */
const COMMON_TYPES = ["GlobalTransform", "Transform", "Travel", "ChildOf", "Children"];

/**
 * Valid only until the world next changes. It runs nothing and registers nothing in the world, so a round has the same
 * result whether or not it is inspected.
 */
export class InspectedWorld {
  readonly core: Core;
  readonly #seatNames: readonly string[];
  readonly #placements = new Map<Entity, Placement>();

  /** `featured` holds the ids of the mods that the host added, and `names` the players' names by seat. */
  constructor(readonly world: GameWorld, readonly featured: readonly string[] = [], names: readonly string[] = []) {
    this.core = coreOf(world);
    this.#seatNames = names;
  }

  /** The world's record of a type, or undefined if the type is not registered there. */
  infoOf({ id }: Pick<Schema, "id">): TypeInfo | undefined {
    return this.core.types.byId(id);
  }

  has(entity: Entity, type: Pick<Schema, "id">): boolean {
    const info = this.infoOf(type);
    return info !== undefined && this.core.entities.tableOf(entity)?.byType[info.index] !== undefined;
  }

  get<T extends Pick<ComponentType, "id" | "fields">>(entity: Entity, type: T): DataOf<T> | undefined {
    return this.has(entity, type) ? this.world.get(entity, type as unknown as ComponentType) as DataOf<T> : undefined;
  }

  /** The entity's disabling components: `Disabled`, and those that mods declare. */
  disablingTypesOf(entity: Entity): readonly TypeInfo[] {
    return this.core.entities.tableOf(entity)?.disablingTypes ?? [];
  }

  parentOf(entity: Entity): Entity | undefined {
    return this.core.storage.readCell(entity, this.infoOf(ChildOf)!, 0) as Entity | undefined;
  }

  childrenOf(entity: Entity): readonly Entity[] {
    return this.core.storage.readCell(entity, this.infoOf(Children)!, 0) as Entity[] | undefined ?? [];
  }

  /** The parent comes first, and the root last. */
  ancestorsOf(entity: Entity): Entity[] {
    const ancestors: Entity[] = [];
    for (let at = this.parentOf(entity); at; at = this.parentOf(at)) ancestors.push(at);
    return ancestors;
  }

  /**
   * An entity's placement in the map, computed from the `Transform`s, because `GlobalTransform` is stale after an edit.
   */
  placementOf(entity: Entity): Placement {
    const chain: Entity[] = [];
    let at: Entity | undefined = entity;
    for (; at && !this.#placements.has(at); at = this.parentOf(at)) chain.push(at);
    let placement = at && this.#placements.get(at);
    for (const link of chain.reverse()) {
      const own = clampPlacement(this.get(link, Transform) ?? ORIGIN);
      this.#placements.set(link, placement = placement ? clampPlacement(compose(placement, own)) : own);
    }
    return placement!;
  }

  /** An entity's component types: first those that mods define, and last the most common. */
  typesOf(entity: Entity): TypeInfo[] {
    const rank = ({ schema, author }: TypeInfo): number => author.name ? 0 : COMMON_TYPES.includes(schema.name) ? 2 : 1;
    return (this.core.entities.tableOf(entity)?.infos ?? [])
      .toSorted((a, b) => rank(a) - rank(b) || (a.schema.name < b.schema.name ? -1 : 1));
  }

  /** An entity's display name. */
  labelOf(entity: Entity): string {
    return (this.ownNameOf(entity) ?? this.typesOf(entity)[0]?.schema.name ?? "Empty").slice(0, MAX_LABEL_LENGTH);
  }

  /** A name taken from the entity's routine, player, item or sprite, if it has one of these. */
  ownNameOf(entity: Entity): string | undefined {
    const routine = this.core.routineEntities.get(entity)?.routine;
    if (routine) return routine.label;
    const seat = this.#readField(entity, Fish, "seat") as number | undefined;
    if (seat !== undefined) return this.#seatNames[seat] ?? `Fish ${seat + 1}`;
    const kind = this.#readField(entity, ItemKind, "name");
    if (kind) return `Definition of ${kind}`;
    const image = this.#readField(entity, Sprite, "image") as string | undefined;
    return this.#readField(entity, Item, "kind") as string | undefined || image?.slice(image.indexOf(":") + 1) ||
      undefined;
  }

  #readField(entity: Entity, type: Pick<Schema, "id">, field: string): unknown {
    const info = this.infoOf(type);
    return info && this.core.storage.readCell(entity, info, info.schema.indices[field]!);
  }
}

/** The description of a type that is sent to the page. */
export function typeView({ schema: { id, name, kind, link, managed }, author }: TypeInfo): TypeView {
  return { id, name, kind, mod: author.name, special: Boolean(link || managed) };
}

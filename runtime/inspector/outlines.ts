/** Computes the collider outlines that the inspector draws over the scene, and finds the entities under a click. */
import type { Entity } from "../../engine/ecs/mod.ts";
import { Hazard } from "../../engine/game/combat/components.ts";
import { Fish } from "../../engine/game/fish/components.ts";
import { Sprite } from "../../engine/game/presentation/components.ts";
import { type ConvexPart, cornersOf } from "../../engine/geometry/convex_part.ts";
import { doubleSignedArea } from "../../engine/geometry/shape_data.ts";
import { inverseTransformPoint } from "../../engine/math/placement.ts";
import { Vec2 } from "../../engine/math/vec2.ts";
import { Collider, Sensor, Transform } from "../../engine/physics/components.ts";
import { ShapeCache } from "../../engine/physics/shape_cache.ts";
import type { Outline, OutlinePart, OutlinesView } from "../../engine/protocol/inspector.ts";
import type { InspectedWorld } from "./inspected_world.ts";

/** The most corners in one report, and the most colliders that are examined for it. */
const MAX_POINTS = 4_000;
const MAX_COLLIDERS = 1_000;
/** How far an (infinite) half-plane is drawn, in map pixels. */
const HALF_PLANE_EXTENT = 20_000;
/** A click selects an entity within the margin of its shape, or within the radius of its centre. In map pixels. */
const PICK_MARGIN = 4;
const PICK_RADIUS = 14;

/**
 * Splits colliders into convex parts with the physics engine's own code, so an outline shows exactly what is tested.
 */
export class Outliner {
  readonly #shapes = new ShapeCache();

  /**
   * Outlines every collider up to the limits, or only the selected entity's if `all` is false. The selected entity is
   * never omitted.
   */
  view(inspected: InspectedWorld, selected: Entity | null, all: boolean): OutlinesView {
    const others = all ? entitiesWith(inspected, Collider).filter((entity) => entity !== selected) : [];
    const wanted = selected && inspected.has(selected, Collider) ? [selected, ...others] : others;
    const outlines: Outline[] = [];
    let [points, seen] = [0, 0];
    for (; seen < Math.min(wanted.length, MAX_COLLIDERS) && points < MAX_POINTS; seen++) {
      const entity = wanted[seen];
      const parts = this.#partsOf(inspected, entity).map(flatten);
      for (const part of parts) points += part.length >> 1;
      if (parts.length > 0) outlines.push({ entity, kind: kindOf(inspected, entity), parts });
    }
    const at = selected && inspected.has(selected, Transform) ? inspected.placementOf(selected) : null;
    return {
      tick: inspected.world.time.tick,
      outlines,
      omitted: wanted.length - seen,
      selected: at && { entity: selected!, x: roundToTenth(at.x), y: roundToTenth(at.y) },
    };
  }

  /** The entities at a point of the map, the one with the nearest centre first. */
  entitiesAt(inspected: InspectedWorld, point: Vec2): Entity[] {
    const hits = entitiesWith(inspected, Transform).flatMap((entity) => {
      const at = inspected.placementOf(entity);
      const distance = Vec2.distance(at, point);
      const sprite = inspected.get(entity, Sprite);
      const local = inverseTransformPoint(at, point);
      const onSprite = sprite && at.scaleX * at.scaleY !== 0 &&
        Math.abs(local.x - sprite.offsetX) <= (sprite.width || sprite.height) / 2 &&
        Math.abs(local.y - sprite.offsetY) <= (sprite.height || sprite.width) / 2;
      const hit = distance <= PICK_RADIUS || onSprite ||
        this.#partsOf(inspected, entity).some((part) => containsPoint(part, point));
      return hit ? [{ entity, distance }] : [];
    });
    return hits.sort((a, b) => a.distance - b.distance || a.entity - b.entity).map(({ entity }) => entity);
  }

  #partsOf(inspected: InspectedWorld, entity: Entity): readonly ConvexPart[] {
    const shape = inspected.get(entity, Collider);
    return (shape && this.#shapes.place(shape, inspected.placementOf(entity), () => {})?.parts) ?? [];
  }
}

/** Entities in small tables come first, so that a swarm of similar entities cannot push the fish out of a report. */
function entitiesWith(inspected: InspectedWorld, type: { readonly id: string }): Entity[] {
  const index = inspected.infoOf(type)?.index ?? -1;
  const entities: Entity[] = [];
  const tables = inspected.core.storage.tables.filter((table) => table.count > 0 && table.byType[index]);
  for (const table of tables.sort((a, b) => a.count - b.count)) {
    for (let row = 0; row < table.count; row++) entities.push(table.entities[row] as Entity);
  }
  return entities;
}

function kindOf(inspected: InspectedWorld, entity: Entity): Outline["kind"] {
  if (inspected.disablingTypesOf(entity).length > 0) return "disabled";
  if (inspected.has(entity, Hazard)) return "hazard";
  return inspected.has(entity, Fish) ? "fish" : inspected.has(entity, Sensor) ? "sensor" : "solid";
}

/** A part's corners, clockwise on screen, before its radius is added. */
function pointsOf(part: ConvexPart): readonly Vec2[] {
  if (part.type === "polygon") return part.points;
  if (part.type === "box") return cornersOf(part);
  const { x, y, normal } = part;
  return [[1, 0], [1, -1], [-1, -1], [-1, 0]].map(([along, out]) => ({
    x: x + HALF_PLANE_EXTENT * (out * normal.x - along * normal.y),
    y: y + HALF_PLANE_EXTENT * (out * normal.y + along * normal.x),
  }));
}

function flatten(part: ConvexPart): OutlinePart {
  const radius = part.type === "box" ? part.radius : 0;
  return [roundToTenth(radius), ...pointsOf(part).flatMap(({ x, y }) => [roundToTenth(x), roundToTenth(y)])];
}

function containsPoint(part: ConvexPart, point: Vec2): boolean {
  if (part.type === "box") {
    const [x, y] = [point.x - part.x, point.y - part.y];
    const along = Math.max(0, Math.abs(x * part.cos + y * part.sin) - part.halfWidth);
    const across = Math.max(0, Math.abs(y * part.cos - x * part.sin) - part.halfHeight);
    return Math.hypot(along, across) <= part.radius + PICK_MARGIN;
  }
  const points = pointsOf(part);
  return points.every((a, i) => {
    const b = points[(i + 1) % points.length];
    return doubleSignedArea(a, b, point) >= -PICK_MARGIN * Vec2.distance(a, b);
  });
}

function roundToTenth(value: number): number {
  return Math.round(value * 10) / 10;
}

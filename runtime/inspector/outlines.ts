import { Disabled, type Entity } from "../../engine/ecs/mod.ts";
import { Hazard } from "../../engine/game/combat/components.ts";
import { Fish } from "../../engine/game/fish/components.ts";
import { Sprite } from "../../engine/game/show/components.ts";
import { cornersOf, type Part } from "../../engine/geometry/part.ts";
import { turnOf } from "../../engine/geometry/shape_data.ts";
import { inverseTransformPoint } from "../../engine/math/placement.ts";
import { Vec2 } from "../../engine/math/vec2.ts";
import { Collider, Sensor, Transform } from "../../engine/physics/components.ts";
import { ShapeCache } from "../../engine/physics/shape_cache.ts";
import type { Outline, OutlinePart, OutlinesView } from "../../engine/protocol/inspector.ts";
import type { Scope } from "./scope.ts";

/** The most corners in one report, and the most colliders that are looked at for it. */
const MOST_POINTS = 4_000;
const MOST_COLLIDERS = 1_000;
/** How far a half-plane is drawn. */
const HORIZON = 20_000;
/** How far from a shape, and from the centre of an entity that has none, a click still counts. In map pixels. */
const SLACK = 4;
const NEARBY = 14;

/** Reads colliders as physics does, so that an outline shows the very pieces that are tested. */
export class Outliner {
  readonly #shapes = new ShapeCache();

  /** With `all` unset, only the selected entity is outlined. It is never among those left out. */
  view(scope: Scope, selected: Entity | null, all: boolean): OutlinesView {
    const others = all ? entitiesWith(scope, Collider).filter((entity) => entity !== selected) : [];
    const wanted = selected && scope.has(selected, Collider) ? [selected, ...others] : others;
    const outlines: Outline[] = [];
    let [points, seen] = [0, 0];
    for (; seen < Math.min(wanted.length, MOST_COLLIDERS) && points < MOST_POINTS; seen++) {
      const entity = wanted[seen];
      const parts = this.#partsOf(scope, entity).map(flatten);
      for (const part of parts) points += part.length >> 1;
      if (parts.length > 0) outlines.push({ entity, kind: kindOf(scope, entity), parts });
    }
    const at = selected && scope.has(selected, Transform) ? scope.placementOf(selected) : null;
    return {
      tick: scope.world.time.tick,
      outlines,
      omitted: wanted.length - seen,
      selected: at && { entity: selected!, x: tenths(at.x), y: tenths(at.y) },
    };
  }

  /** The entities at a point of the map, the one with the nearest centre first. */
  at(scope: Scope, point: Vec2): Entity[] {
    const hits = entitiesWith(scope, Transform).flatMap((entity) => {
      const at = scope.placementOf(entity);
      const distance = Vec2.distance(at, point);
      const sprite = scope.get(entity, Sprite);
      const local = inverseTransformPoint(at, point);
      const onSprite = sprite && at.scaleX * at.scaleY !== 0 &&
        Math.abs(local.x - sprite.offsetX) <= (sprite.width || sprite.height) / 2 &&
        Math.abs(local.y - sprite.offsetY) <= (sprite.height || sprite.width) / 2;
      const hit = distance <= NEARBY || onSprite || this.#partsOf(scope, entity).some((part) => holds(part, point));
      return hit ? [{ entity, distance }] : [];
    });
    return hits.sort((a, b) => a.distance - b.distance || a.entity - b.entity).map(({ entity }) => entity);
  }

  #partsOf(scope: Scope, entity: Entity): readonly Part[] {
    const shape = scope.get(entity, Collider);
    return (shape && this.#shapes.place(shape, scope.placementOf(entity), () => {})?.parts) ?? [];
  }
}

/** Those of small tables come first, so that a swarm does not crowd the fish out of a report. */
function entitiesWith(scope: Scope, type: { readonly id: string }): Entity[] {
  const index = scope.infoOf(type)?.index ?? -1;
  const entities: Entity[] = [];
  const tables = scope.core.storage.tables.filter((table) => table.count > 0 && table.byType[index]);
  for (const table of tables.sort((a, b) => a.count - b.count)) {
    for (let row = 0; row < table.count; row++) entities.push(table.entities[row] as Entity);
  }
  return entities;
}

function kindOf(scope: Scope, entity: Entity): Outline["kind"] {
  if (scope.has(entity, Disabled)) return "disabled";
  if (scope.has(entity, Hazard)) return "hazard";
  return scope.has(entity, Fish) ? "fish" : scope.has(entity, Sensor) ? "sensor" : "solid";
}

/** Clockwise on screen, before they are grown by any radius. */
function pointsOf(part: Part): readonly Vec2[] {
  if (part.type === "polygon") return part.points;
  if (part.type === "box") return cornersOf(part);
  const { x, y, normal } = part;
  return [[1, 0], [1, -1], [-1, -1], [-1, 0]].map(([along, out]) => ({
    x: x + HORIZON * (out * normal.x - along * normal.y),
    y: y + HORIZON * (out * normal.y + along * normal.x),
  }));
}

function flatten(part: Part): OutlinePart {
  const radius = part.type === "box" ? part.radius : 0;
  return [tenths(radius), ...pointsOf(part).flatMap(({ x, y }) => [tenths(x), tenths(y)])];
}

function holds(part: Part, point: Vec2): boolean {
  if (part.type === "box") {
    const [x, y] = [point.x - part.x, point.y - part.y];
    const along = Math.max(0, Math.abs(x * part.cos + y * part.sin) - part.halfWidth);
    const across = Math.max(0, Math.abs(y * part.cos - x * part.sin) - part.halfHeight);
    return Math.hypot(along, across) <= part.radius + SLACK;
  }
  const points = pointsOf(part);
  return points.every((a, i) => {
    const b = points[(i + 1) % points.length];
    return turnOf(a, b, point) >= -SLACK * Vec2.distance(a, b);
  });
}

function tenths(value: number): number {
  return Math.round(value * 10) / 10;
}

/** Validates the host's edits to entities, components and resources, and applies them to a round. */
import { ChildOf, type Entity } from "../../engine/ecs/mod.ts";
import { relativeTo } from "../../engine/math/placement.ts";
import { GlobalTransform, Transform } from "../../engine/physics/components.ts";
import { clampPlacement } from "../../engine/physics/limits.ts";
import type { WorldEdit } from "../../engine/replay/mod.ts";
import { InputError } from "../../engine/text/mod.ts";
import type { RoundTimeline } from "../replay/mod.ts";
import { InspectedWorld } from "./inspected_world.ts";

/** The most entities that an edit repositions at once. Further descendants move on the next tick. */
const MAX_MOVED_ENTITIES = 32;

/**
 * Applies an edit. If it moves an entity, `GlobalTransform` is updated too, so that a paused round shows the move. An
 * entity whose parent changes keeps its position in the map.
 * @throws {InputError | EcsError} if the edit is invalid, in which case nothing has changed.
 */
export function applyEdit(timeline: RoundTimeline, edit: WorldEdit): void {
  const before = new InspectedWorld(timeline.simulation.world);
  validateEdit(before, edit);
  const entity = edit.entity as Entity;
  const type = "type" in edit && edit.type;
  const moves = (type === Transform.id || type === ChildOf.id) && before.has(entity, Transform);
  const oldPlacement = moves ? before.placementOf(entity) : undefined;
  timeline.edit(edit);
  if (!oldPlacement) return;
  let after = new InspectedWorld(timeline.simulation.world);
  if (type === ChildOf.id && after.has(entity, Transform)) {
    const parent = after.parentOf(entity);
    const fields = { ...clampPlacement(parent ? relativeTo(oldPlacement, after.placementOf(parent)) : oldPlacement) };
    timeline.edit({ kind: "set", entity, type: Transform.id, fields });
    after = new InspectedWorld(timeline.simulation.world);
  }
  const moved = [entity];
  for (const each of moved) {
    moved.push(...after.childrenOf(each).slice(0, MAX_MOVED_ENTITIES - moved.length));
    if (!after.has(each, GlobalTransform)) continue;
    timeline.edit({ kind: "set", entity: each, type: GlobalTransform.id, fields: { ...after.placementOf(each) } });
  }
}

/** Rejects edits that the world would only answer with a warning, which the host would not see. */
function validateEdit(inspected: InspectedWorld, edit: WorldEdit): void {
  if (edit.entity === inspected.core.resourceHolder) {
    throw new InputError("Cannot edit that entity: it holds the resources.");
  }
  const schema = "type" in edit ? inspected.infoOf({ id: edit.type })?.schema : undefined;
  if (schema?.managed) throw new InputError(`Cannot edit ${schema.name}: the world keeps it up to date by itself.`);
  if (!schema?.link || edit.kind !== "set") return;
  const [entity, key] = [edit.entity as Entity, schema.names[0]];
  if (!Object.hasOwn(edit.fields, key) && inspected.has(entity, schema)) return;
  const target = edit.fields[key] as Entity;
  const refusal = (why: string): InputError => new InputError(`Cannot set ${schema.name}.${key}: ${why}.`);
  if (typeof target !== "number") throw refusal(`it needs an entity. To have none, remove ${schema.name}`);
  if (!(Number.isInteger(target) && target > 0 && inspected.world.isAlive(target))) {
    throw refusal(`there is no entity ${target}`);
  }
  if (target === entity) throw refusal("an entity cannot be linked to itself");
  if (schema.id === ChildOf.id && inspected.ancestorsOf(target).includes(entity)) {
    throw refusal(`entity ${target} is one of this entity's descendants`);
  }
}

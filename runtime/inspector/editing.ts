import { ChildOf, type Entity } from "../../engine/ecs/mod.ts";
import { relativeTo } from "../../engine/math/placement.ts";
import { GlobalTransform, Transform } from "../../engine/physics/components.ts";
import { tamePlacement } from "../../engine/physics/limits.ts";
import type { Edit } from "../../engine/replay/mod.ts";
import { InputError } from "../../engine/text/mod.ts";
import type { Timeline } from "../replay/mod.ts";
import { Scope } from "./scope.ts";

/** Descendants past this many are drawn in their new place only after the next tick. */
const MOST_MOVED = 32;

/**
 * Makes a change by hand, along with what it takes for the picture to show it while the round stands still.
 * An entity that changes parent stays where it is in the map.
 * @throws {InputError | EcsError} having changed nothing.
 */
export function applyEdit(timeline: Timeline, edit: Edit): void {
  const before = new Scope(timeline.match.world);
  refuseNonsense(before, edit);
  const entity = edit.entity as Entity;
  const type = "type" in edit && edit.type;
  const moves = (type === Transform.id || type === ChildOf.id) && before.has(entity, Transform);
  const was = moves ? before.placementOf(entity) : undefined;
  timeline.edit(edit);
  if (!was) return;
  let after = new Scope(timeline.match.world);
  if (type === ChildOf.id && after.has(entity, Transform)) {
    const parent = after.parentOf(entity);
    const fields = { ...tamePlacement(parent ? relativeTo(was, after.placementOf(parent)) : was) };
    timeline.edit({ kind: "set", entity, type: Transform.id, fields });
    after = new Scope(timeline.match.world);
  }
  const moved = [entity];
  for (const each of moved) {
    moved.push(...after.childrenOf(each).slice(0, MOST_MOVED - moved.length));
    if (!after.has(each, GlobalTransform)) continue;
    timeline.edit({ kind: "set", entity: each, type: GlobalTransform.id, fields: { ...after.placementOf(each) } });
  }
}

/** The world would let these pass with a warning that nobody sees. */
function refuseNonsense(scope: Scope, edit: Edit): void {
  if (edit.entity === scope.core.holder) throw new InputError("Cannot edit that entity: it holds the resources.");
  const schema = "type" in edit ? scope.infoOf({ id: edit.type })?.schema : undefined;
  if (schema?.managed) throw new InputError(`Cannot edit ${schema.name}: the world keeps it up to date by itself.`);
  if (!schema?.link || edit.kind !== "set") return;
  const [entity, key] = [edit.entity as Entity, schema.names[0]];
  if (!Object.hasOwn(edit.fields, key) && scope.has(entity, schema)) return;
  const target = edit.fields[key] as Entity;
  const refusal = (why: string): InputError => new InputError(`Cannot set ${schema.name}.${key}: ${why}.`);
  if (typeof target !== "number") throw refusal(`it needs an entity. To have none, remove ${schema.name}`);
  if (!(Number.isInteger(target) && target > 0 && scope.world.isAlive(target))) {
    throw refusal(`there is no entity ${target}`);
  }
  if (target === entity) throw refusal("an entity cannot be linked to itself");
  if (schema.id === ChildOf.id && scope.ancestorsOf(target).includes(entity)) {
    throw refusal(`entity ${target} is one of this entity's descendants`);
  }
}

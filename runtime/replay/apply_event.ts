/** Applies a recorded event (a join, a forfeit or an inspector edit) to a simulation. */
import { coreOf, createType } from "../../engine/ecs/internal.ts";
import { type ComponentType, EcsError, type Entity, type ResourceType } from "../../engine/ecs/mod.ts";
import { type GameWorld, MAX_PLAYERS, type Simulation } from "../../engine/game/mod.ts";
import type { ReplayEvent, WorldEdit } from "../../engine/replay/mod.ts";

/**
 * Applies an event that occurred between two ticks. An event that is no longer valid is skipped: if a mod's code has
 * changed, the entity that an edit names may never have existed.
 */
export function applyEvent(simulation: Simulation, event: ReplayEvent): void {
  switch (event.kind) {
    case "press":
    case "reload":
      return;
    case "join":
      if (simulation.players().length < MAX_PLAYERS) simulation.addPlayer(event.player);
      return;
    case "forfeit":
      if (event.seat < simulation.players().length) simulation.removePlayer(event.seat);
      return;
    default:
      try {
        prepareEdit(simulation.world, event)();
      } catch (error) {
        if (!(error instanceof EcsError)) throw error;
      }
  }
}

/**
 * Validates an edit without changing the world, and returns the function that applies it.
 * @throws {EcsError} if there is no such entity, type or field, or a value does not suit its field.
 */
export function prepareEdit(world: GameWorld, edit: WorldEdit): () => void {
  if (edit.entity === null) {
    const { type: id, fields } = edit as Extract<WorldEdit, { kind: "set" }>;
    const type = typeOf(world, id, "resource") as ResourceType;
    const value = type({ ...world.resource(type), ...fields });
    return () => world.insertResource(value);
  }
  const entity = edit.entity as Entity;
  if (!world.isAlive(entity)) throw new EcsError("missing", `Cannot edit entity ${entity}: it is not alive`);
  if (edit.kind === "despawn") return () => world.entity(entity).despawn();
  const type = typeOf(world, edit.type, "component") as ComponentType;
  if (edit.kind === "remove") return () => world.entity(entity).remove(type);
  const value = type({ ...world.get(entity, type), ...edit.fields });
  return () => world.entity(entity).insert(value);
}

function typeOf(world: GameWorld, id: string, kind: "component" | "resource"): unknown {
  const schema = coreOf(world).types.byId(id)?.schema;
  if (schema?.kind !== kind) throw new EcsError("missing", `Cannot edit the ${kind} ${id}: the world has no such type`);
  return schema.type ?? createType(schema);
}

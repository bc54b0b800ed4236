/**
 * Applies one command: it checks that the author may change the entity, and calls the part of the world that does the
 * work.
 */
import type { EventOutput } from "../api/routine_kinds.ts";
import type { BatchCommand, Command, InsertCommand, ObserveCommand, RemoveCommand } from "../api/command_data.ts";
import type { Entity } from "../entity.ts";
import { EcsError } from "../error.ts";
import { OBSERVER, ONE_SHOT } from "../schema/builtin.ts";
import type { Schema, Value } from "../schema/schema.ts";
import { executeBatch } from "./batches.ts";
import { cloneEntity } from "./cloning.ts";
import type { Core } from "./core.ts";
import { RoutineInstance } from "./routine_instance.ts";
import { topicIdOf } from "./observers.ts";

/** `direct` is true if a caller is waiting for the command's output, and should receive any error that it throws. */
export function executeCommand(core: Core, command: Command, direct: boolean): unknown {
  switch (command.op) {
    case "spawn":
      if (command.owner && !core.entities.tableOf(command.owner)) return despawn(core, command.entity, true);
      return core.lifecycle.spawn(command.entity, command.values);
    case "insert":
      return insert(core, command);
    case "remove":
      checkCanChange(core, command.entity);
      return remove(core, command);
    case "despawn":
      return command.keepId ? despawnKeepingId(core, command.entity) : despawn(core, command.entity, command.quiet);
    default:
      return executeRare(core, command, direct);
  }
}

/** Applies the less common commands. It is separate so that `executeCommand` is small enough to be inlined. */
function executeRare(
  core: Core,
  command: Exclude<Command, { op: BatchCommand["command"]["op"] }>,
  direct: boolean,
): unknown {
  const { entities, lifecycle, resourceHolder } = core;
  if ("entity" in command && command.op !== "runSystem") checkCanChange(core, command.entity);
  switch (command.op) {
    case "batch":
      return executeBatch(core, command);
    case "all":
      return core.executor.followUp(command.commands);
    case "insertResource":
      return lifecycle.insert(
        resourceHolder,
        entities.tableOf(resourceHolder)!,
        command.values,
        command.ifNew ?? false,
      );
    case "removeResource":
      return remove(core, { op: "remove", entity: resourceHolder, types: command.types });
    case "relate":
      checkAlive(core, `link entities by ${command.via.name}`, command.entity);
      for (const source of command.sources) checkCanChange(core, source);
      return core.relations.relate(command);
    case "despawnRelated":
      if (!entities.tableOf(command.entity)) return warnDead(core, "despawn related entities", command.entity);
      return core.relations.despawnSources(command.entity, core.types.of(command.via));
    case "clone":
      checkAlive(core, command.mode, command.entity, command.mode === "clone" ? command.target : undefined);
      checkCanChange(core, command.target);
      return cloneEntity(core, command);
    case "trigger":
      core.onEvent?.("trigger", command.values[0], command.target);
      return core.observers.trigger(command.values[0], command.target);
    case "send":
      core.onEvent?.("send", command.values[0], null);
      return core.send(command.values[0]);
    case "observe":
      return observe(core, command);
    case "addSystem":
      return core.schedules.add(command);
    case "runSchedule":
      return core.schedules.runNamed(command.schedule);
    case "registerSystem":
      return void core.routineEntities.spawn(command.entity, ONE_SHOT, command.routine);
    case "runSystem":
      return runSystem(core, command.entity, command.input, direct);
    case "run": {
      const instance = new RoutineInstance(core, command.routine);
      try {
        return (direct ? instance.run(undefined) : instance.call(undefined))?.output;
      } finally {
        instance.dispose();
      }
    }
    case "startCoroutine":
      if (command.owner) checkAlive(core, `start ${command.routine.label}`, command.owner, command.entity);
      return core.coroutines.start(command.entity, command.owner, command.routine);
    case "setErrorHandler": {
      const { author } = core.scope;
      author.errorHandler?.dispose();
      return void (author.errorHandler = new RoutineInstance(core, command.routine));
    }
  }
}

/**
 * Throws if the entity holds the resources, or if a mod tries to change another author's observer, one-shot system or
 * coroutine.
 */
function checkCanChange(core: Core, entity: Entity): void {
  if (entity !== core.resourceHolder && !core.scope.author.supervisor) return;
  const routineInstance = core.routineEntities.get(entity);
  const isForeign = routineInstance !== undefined && routineInstance.scope.author !== core.scope.author;
  if (entity !== core.resourceHolder && !isForeign) return;
  const state = routineInstance
    ? `it is ${routineInstance.routine.label}, and is not this mod's`
    : "it holds the resources. Use insertResource";
  throw new EcsError("access", `Cannot change entity ${entity}: ${state}`);
}

function despawn(core: Core, entity: Entity, quiet: boolean | undefined): void {
  checkCanChange(core, entity);
  const { entities } = core;
  const table = entities.tableOf(entity);
  if (table) core.lifecycle.despawn(entity, table);
  else if (entities.status(entity) === "not-spawned") entities.release(entity);
  else if (!quiet) warnDead(core, "despawn", entity);
}

function despawnKeepingId(core: Core, entity: Entity): void {
  checkCanChange(core, entity);
  const { entities, scope: { author } } = core;
  const owner = entities.scopeOf(entity)?.author;
  if (!owner) return warnDead(core, "despawn", entity);
  // An allocated id counts towards its owner's limit on entities, and the owner would not know to release it.
  if (author.supervisor && owner !== author) {
    const name = owner.name ? `mod "${owner.name}"` : "the game";
    throw new EcsError("access", `Cannot keep the id of entity ${entity}: ${name} spawned it. Use despawn`);
  }
  const table = entities.tableOf(entity);
  if (table) core.lifecycle.despawn(entity, table, true);
}

/** Throws if the entity is not alive, after releasing the id that was `allocated` for the command to spawn. */
function checkAlive({ entities }: Core, action: string, entity: Entity, allocated?: Entity): void {
  if (entities.tableOf(entity)) return;
  const error = entities.notAliveError(action, entity);
  if (allocated && entities.status(allocated) === "not-spawned") entities.release(allocated);
  throw error;
}

function warnDead(core: Core, action: string, entity: Entity): void {
  core.errors.warn(core.scope.author, core.entities.notAliveError(action, entity).message);
}

function schemaIn({ schema }: Value): Schema {
  return schema;
}

function namesOf(schemas: readonly Schema[]): string {
  return schemas.map(({ name }) => name).join(", ") || "components";
}

function insert(core: Core, command: InsertCommand): void {
  const { entity, values, owner } = command;
  if (owner && !core.entities.tableOf(owner)) return despawn(core, entity, true);
  checkCanChange(core, entity);
  const table = core.entities.tableOf(entity);
  if (!table) {
    if (command.quiet) return;
    throw core.entities.notAliveError(`insert ${namesOf(values.map(schemaIn))}`, entity);
  }
  core.lifecycle.insert(entity, table, values, command.ifNew ?? false);
  if (command.via) repeatForDescendants(core, command, command.via);
}

function remove(core: Core, command: RemoveCommand): void {
  const { entity } = command;
  const table = core.entities.tableOf(entity);
  if (!table) return command.quiet ? undefined : warnDead(core, `remove ${namesOf(command.types)}`, entity);
  core.lifecycle.remove(entity, table, command.types, command.mode);
  if (command.via) repeatForDescendants(core, command, command.via);
}

/** Repeats a command for each descendant. */
function repeatForDescendants(core: Core, command: InsertCommand | RemoveCommand, via: Schema): void {
  const descendants = core.relations.descendants(command.entity, [core.types.of(via)]);
  core.executor.followUp(descendants.map((entity) => ({ ...command, entity, quiet: true, via: undefined })));
}

function observe(core: Core, { entity, topic, watch, routine }: ObserveCommand): void {
  const topicId = topicIdOf(core.types.of(topic.schema), topic.phase);
  for (const target of watch) {
    // An id that is only allocated can be watched, so that the observer sees it being spawned.
    if (core.entities.status(target) === "despawned") checkAlive(core, `add ${routine.label}`, target, entity);
  }
  const instance = core.routineEntities.spawn(entity, OBSERVER, routine);
  core.observers.add(
    { entity, topicId, receive: (input) => instance.call(input)?.output as EventOutput },
    watch,
  );
}

function runSystem(core: Core, entity: Entity, input: unknown, direct: boolean): unknown {
  const instance = core.routineEntities.get(entity, ONE_SHOT);
  if (!instance) throw new EcsError("missing", `Cannot run system ${entity}: it is not a registered one-shot system`);
  if (core.scope.author.supervisor && !instance.scope.author.supervisor) {
    throw new EcsError("access", `Cannot run system ${entity}: it is the game's own`);
  }
  if (instance.running) throw new EcsError("cycle", `Cannot run ${instance.routine.label}: it is already running`);
  // An error in one author's system is reported to that author, and not thrown into another author's code.
  const own = direct && instance.scope.author === core.scope.author;
  return (own ? instance.run(input) : instance.call(input))?.output;
}

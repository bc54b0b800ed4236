/**
 * Applies the clone command, which clones an entity or its subtree, or copies or moves its components to another
 * entity.
 */
import type { CloneCommand } from "../api/command_data.ts";
import type { Entity } from "../entity.ts";
import { EcsError } from "../error.ts";
import { OBSERVER } from "../schema/builtin.ts";
import type { Field, FieldCell } from "../schema/field.ts";
import { Value } from "../schema/schema.ts";
import type { Core } from "./core.ts";
import type { ExecutorStep } from "./executor.ts";
import type { TypeInfo } from "./type_registry.ts";

export function cloneEntity(core: Core, command: CloneCommand): void {
  const { entities, types, lifecycle, relations, observers, executor } = core;
  const { entity: root, target, mode, linked } = command;
  if (mode !== "clone" && !entities.tableOf(target)) throw entities.notAliveError(`${mode} components`, target);
  if (root === target) throw new EcsError("invalid", `Cannot ${mode} components of entity ${root} to itself`);
  const links = types.all.filter(({ schema }) => linked && schema.link?.linkedDespawn && !schema.managed);
  const copies = new Map([[root, target]]);
  // Allocate every copy's id first, so that a reference to a later descendant can be remapped too.
  for (const entity of relations.descendants(root, links)) if (entity !== target) copies.set(entity, core.allocate());
  for (const copy of copies.values()) if (copy !== target || mode === "clone") lifecycle.spawn(copy, []);

  const allowed = command.allow && new Set(command.allow.map((schema) => types.of(schema)));
  const implied = new Set([...allowed ?? []].flatMap(({ required }) => required.map(({ info }) => info)));
  const denied = new Set(command.deny?.map((schema) => types.of(schema)));
  const steps: ExecutorStep[] = [];
  for (const [original, copy] of copies) {
    const existing = entities.tableOf(copy)!;
    const { infos } = entities.tableOf(original)!;
    const chosen = infos.filter((info) => {
      if (info.schema.managed || info.schema.clone === "ignore") return false;
      // Whatever `allow` and `deny` say, a descendant keeps the relationship that links it into the tree.
      if (original !== root && links.includes(info) && copies.has(relations.targetOf(original, info))) return true;
      if (denied.has(info) || info.required.some((part) => denied.has(part.info))) return false;
      return !allowed || allowed.has(info) || (implied.has(info) && !existing.byType[info.index]);
    });
    const values = chosen.flatMap((info) => copyOf(core, info, original, copies) ?? []);
    if (command.observers) {
      const watchers = observers.watchersOf(original).filter(({ entity }) =>
        core.routineEntities.get(entity, OBSERVER)
      );
      for (const listener of watchers) observers.watch(listener, copy);
    }
    steps.push({ op: "insert", entity: copy, values, quiet: true });
    if (mode === "move") {
      const moved = values.map(({ schema }) => types.of(schema));
      const needed = infos.filter((info) => !moved.includes(info)).flatMap(({ required }) => required);
      const gone = moved.filter((info) => !needed.some((part) => part.info === info));
      steps.push({ op: "remove", entity: original, types: gone.map(({ schema }) => schema), quiet: true });
    }
  }
  executor.followUp(steps);
}

function copyOf(core: Core, info: TypeInfo, original: Entity, copies: ReadonlyMap<Entity, Entity>): Value | undefined {
  let cells: readonly FieldCell[] | undefined = core.storage.read(original, info);
  if (info.cloner) cells = info.cloner.call([cells, original, copies.get(original)])?.output as typeof cells;
  const { schema } = info;
  return cells && new Value(schema, cells.map((cell, index) => remap(schema.fields[index], cell, copies) as FieldCell));
}

/** Replaces references to the original entities with references to their copies. */
function remap({ kind, item }: Field, cell: unknown, copies: ReadonlyMap<Entity, Entity>): unknown {
  if (kind === "entity") return copies.get(cell as Entity) ?? cell;
  if (!item || (item.item ?? item).kind !== "entity") return cell;
  return Object.freeze((cell as unknown[]).map((each) => remap(item, each, copies)));
}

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
import type { Table } from "./table.ts";
import type { TypeInfo } from "./type_registry.ts";

/** The command's `allow` and `deny`. Without `allowed`, everything is allowed. */
interface CloneFilter {
  readonly allowed: ReadonlySet<TypeInfo> | undefined;
  readonly denied: ReadonlySet<TypeInfo>;
}

export function cloneEntity(core: Core, command: CloneCommand): void {
  const { entities, types, lifecycle, relations, observers, executor } = core;
  const { entity: root, target, mode, linked } = command;
  if (mode !== "clone" && !entities.tableOf(target)) throw entities.notAliveError(`${mode} components`, target);
  if (root === target) throw new EcsError("invalid", `Cannot ${mode} components of entity ${root} to itself`);
  const filter: CloneFilter = {
    allowed: command.allow && new Set(command.allow.map((schema) => types.of(schema))),
    denied: new Set(command.deny?.map((schema) => types.of(schema))),
  };
  const links = types.all.filter(({ schema, counterpart }) =>
    linked && schema.link?.linkedDespawn && !schema.managed && !filter.denied.has(counterpart!)
  );
  const copies = new Map([[root, target]]);
  // Allocate every copy's id first, so that a reference to a later descendant can be remapped too.
  for (const entity of relations.descendants(root, links)) if (entity !== target) copies.set(entity, core.allocate());
  for (const copy of copies.values()) if (copy !== target || mode === "clone") lifecycle.spawn(copy, []);

  const steps: ExecutorStep[] = [];
  for (const [original, copy] of copies) {
    const { infos } = entities.tableOf(original)!;
    const passed = applyFilter(filter, infos, entities.tableOf(copy)!);
    // Whatever `allow` and `deny` say, a descendant keeps the relationships that link it into the tree.
    const treeLinks = original === root ? [] : links.filter((link) => copies.has(relations.targetOf(original, link)));
    const chosen = infos.filter((info) =>
      isCopyable(info) && (treeLinks.includes(info) || passed.includes(info)) &&
      // A link to the copy itself would be invalid there, and would replace the link that the copy has.
      !(info.schema.link && relations.targetOf(original, info) === copy)
    );
    const values = chosen.flatMap((info) => copyOf(core, info, original, copies) ?? []);
    if (command.observers) {
      const watchers = observers.watchersOf(original).filter(({ entity }) =>
        core.routineEntities.get(entity, OBSERVER)
      );
      for (const listener of watchers) observers.watch(listener, copy);
    }
    const owners = treeLinks.map((link) => copies.get(relations.targetOf(original, link))!);
    if (owners.length > 0) steps.push(() => despawnIfAnyIsGone(core, copy, owners));
    steps.push({ op: "insert", entity: copy, values, quiet: true });
    if (mode !== "move") continue;
    for (const { schema, counterpart } of passed) {
      if (schema.link?.inverse === schema) steps.push(() => moveSources(core, counterpart!, original, copy));
    }
    const moved = values.map(({ schema }) => types.of(schema));
    const needed = infos.filter((info) => !moved.includes(info)).flatMap(({ required }) => required);
    const gone = moved.filter((info) => !needed.some((part) => part.info === info));
    steps.push({ op: "remove", entity: original, types: gone.map(({ schema }) => schema), quiet: true });
  }
  executor.followUp(steps);
}

/** Applies `allow` and `deny` to an entity's components. `existing` is the table of the entity that receives them. */
function applyFilter({ allowed, denied }: CloneFilter, infos: readonly TypeInfo[], existing: Table): TypeInfo[] {
  const notDenied = infos.filter((info) => !denied.has(info) && !info.required.some((part) => denied.has(part.info)));
  if (!allowed) return notDenied;
  // A requirement comes along only with a component that is itself copied, and never overwrites an existing value.
  const requirements = notDenied.filter((info) => allowed.has(info) && isCopyable(info))
    .flatMap(({ required }) => required.map(({ info }) => info));
  return notDenied.filter((info) => allowed.has(info) || (requirements.includes(info) && !existing.byType[info.index]));
}

function isCopyable({ schema }: TypeInfo): boolean {
  return !schema.managed && schema.clone !== "ignore";
}

/** Despawns a copy whose parent, or other linked target, was despawned by a hook or observer before they were linked. */
function despawnIfAnyIsGone({ entities, executor }: Core, copy: Entity, owners: readonly Entity[]): void {
  if (owners.some((owner) => !entities.tableOf(owner))) {
    executor.followUp([{ op: "despawn", entity: copy, quiet: true }]);
  }
}

/** Links one target's sources to another. A source stays if its new link would point to itself or close a cycle. */
function moveSources({ entities, relations, executor }: Core, link: TypeInfo, from: Entity, to: Entity): void {
  if (!entities.tableOf(to)) return;
  const staying = new Set([to, ...link.schema.link!.acyclic ? relations.ancestors(to, link) : []]);
  const sources = relations.sourcesOf(from, link).filter((source) => !staying.has(source));
  executor.followUp([{ op: "relate", entity: to, via: link.schema, sources, index: "end" }]);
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

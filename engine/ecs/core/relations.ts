/** Keeps the two components of each relationship consistent, and walks ancestors and descendants. */
import { linkTo } from "../api/bundle.ts";
import type { RelateCommand } from "../api/command_data.ts";
import type { Entity } from "../entity.ts";
import { Value } from "../schema/schema.ts";
import { FUEL_COST } from "./author.ts";
import type { Core } from "./core.ts";
import type { ExecutorStep } from "./executor.ts";
import type { TypeInfo } from "./type_registry.ts";

const NO_SOURCES: readonly Entity[] = Object.freeze([]);

/** In these methods, `link` is the component on the source, such as `ChildOf`, and not its inverse. */
export class Relations {
  readonly #core: Core;

  constructor(core: Core) {
    this.#core = core;
  }

  /** The entity that this one links to, or 0. */
  targetOf(source: Entity, link: TypeInfo): Entity {
    return (this.#core.storage.readCell(source, link, 0) ?? 0) as Entity;
  }

  /** The entities that link to this one. The list changes in place, so copy it before changing any link. */
  sourcesOf(target: Entity, link: TypeInfo): readonly Entity[] {
    return (this.#core.storage.readCell(target, link.counterpart!, 0) ?? NO_SOURCES) as readonly Entity[];
  }

  /** Lists ancestors, nearest first. Each is listed once, even if the links form a cycle. */
  ancestors(entity: Entity, link: TypeInfo): Entity[] {
    const seen = new Set([entity]);
    let next = this.targetOf(entity, link);
    for (; this.#core.entities.tableOf(next) && !seen.has(next); next = this.targetOf(next, link)) seen.add(next);
    this.#core.charge(FUEL_COST.visit * seen.size);
    return [...seen].slice(1);
  }

  /** Lists descendants depth first, along any of the relationships. Each is listed once. */
  descendants(entity: Entity, links: readonly TypeInfo[]): Entity[] {
    const seen = new Set<Entity>();
    const stack = [entity];
    for (let next = stack.pop(); next; next = stack.pop()) {
      if (seen.has(next)) continue;
      seen.add(next);
      for (const link of links.toReversed()) {
        for (const source of this.sourcesOf(next, link).toReversed()) stack.push(source);
      }
    }
    this.#core.charge(FUEL_COST.visit * seen.size * (1 + links.length));
    return [...seen].slice(1);
  }

  /** Called after either component of a relationship is inserted. It adds a source to its target's list. */
  onInsert(source: Entity, link: TypeInfo): void {
    if (link.schema.managed) return;
    const core = this.#core;
    const target = this.targetOf(source, link);
    const problem = this.#findLinkProblem(source, link, target);
    if (problem) {
      core.errors.warn(core.scope.author, `Removed ${link.schema.name} from entity ${source}: ${problem}`);
      return core.executor.followUp([this.#unlink(source, link, target)]);
    }
    const inverse = link.counterpart!;
    const table = core.entities.tableOf(target)!;
    if (!table.byType[inverse.index]) {
      return core.lifecycle.insert(target, table, [new Value(inverse.schema, [[source]])], false);
    }
    this.#edit(target, link, (sources) => {
      if (link.schema.link!.oneToOne) {
        core.executor.followUp(sources.splice(0).map((it) => this.#unlink(it, link, target)));
      }
      sources.push(source);
    });
  }

  /** Called before either component of a relationship is overwritten or removed. */
  onReplace(entity: Entity, info: TypeInfo): void {
    const { executor, entities, lifecycle } = this.#core;
    if (info.schema.managed) {
      const link = info.counterpart!;
      return executor.followUp(this.sourcesOf(entity, link).map((source) => this.#unlink(source, link, entity)));
    }
    const target = this.targetOf(entity, info);
    const index = this.sourcesOf(target, info).lastIndexOf(entity);
    if (index < 0) return;
    this.#edit(target, info, (sources) => sources.splice(index, 1));
    // An empty list is removed only after the operation, since the source may be about to link to the same target
    // again.
    executor.followUp([() => {
      const table = entities.tableOf(target);
      if (!table?.byType[info.counterpart!.index] || this.sourcesOf(target, info).length > 0) return;
      lifecycle.remove(target, table, [info.counterpart!.schema]);
    }]);
  }

  /** Called before an entity with either component of a relationship is despawned. */
  onDespawn(entity: Entity, info: TypeInfo): void {
    if (info.schema.managed && info.schema.link!.linkedDespawn) this.despawnSources(entity, info.counterpart!);
  }

  despawnSources(target: Entity, link: TypeInfo): void {
    this.#core.executor.followUp(
      this.sourcesOf(target, link).map((entity) => ({ op: "despawn", entity, quiet: true })),
    );
  }

  /**
   * Links sources to a living target one at a time, and moves each to its position in the target's list. Each step
   * looks at the world afresh, because the hooks and observers of the earlier steps may have changed it.
   */
  relate({ entity: target, via, sources, index }: RelateCommand): void {
    const { entities, executor, types, storage, lifecycle } = this.#core;
    const link = types.of(via);
    const dead = sources.find((source) => !entities.tableOf(source));
    if (dead) throw entities.notAliveError(`insert ${via.name}`, dead);
    const wanted = new Set(sources);
    const steps = (index === "replace" ? [...wanted] : sources).flatMap((source, offset): ExecutorStep[] => [
      () => {
        const table = entities.tableOf(source);
        if (!table || this.targetOf(source, link) === target) return;
        lifecycle.insert(source, table, [linkTo(link.schema, target, storage.read(source, link))], false);
      },
      () => this.#place(source, link, target, index === "end" ? Infinity : offset + (index === "replace" ? 0 : index)),
    ]);
    const unwanted = index === "replace" ? this.sourcesOf(target, link).filter((source) => !wanted.has(source)) : [];
    const removals = unwanted.map((entity) => () => {
      if (this.targetOf(entity, link) === target) executor.followUp([{ op: "remove", entity, types: [via] }]);
    });
    executor.followUp(steps.concat(removals));
  }

  #place(source: Entity, link: TypeInfo, target: Entity, index: number): void {
    const present = this.sourcesOf(target, link).lastIndexOf(source);
    if (present < 0) return;
    this.#edit(target, link, (sources) => {
      sources.splice(present, 1);
      sources.splice(index, 0, source);
    });
  }

  #findLinkProblem(source: Entity, link: TypeInfo, target: Entity): string | undefined {
    if (target === 0) return `its ${link.schema.names[0]} is null`;
    if (target === source) return "it points to itself";
    const status = this.#core.entities.status(target);
    if (status !== "alive") {
      return `entity ${target} ${status === "despawned" ? "has been despawned" : "is not spawned yet"}`;
    }
    // An entity with no sources cannot close a cycle. This avoids the walk when a deep hierarchy is built from the top.
    const closesCycle = link.schema.link!.acyclic && this.sourcesOf(source, link).length > 0 &&
      this.ancestors(target, link).includes(source);
    return closesCycle ? `entity ${target} is below it, so the link would close a cycle` : undefined;
  }

  /** A step that removes the link, unless by then it points elsewhere or has been inserted again. */
  #unlink(source: Entity, link: TypeInfo, target: Entity): ExecutorStep {
    return () => {
      const table = this.#core.entities.tableOf(source);
      if (!table?.byType[link.index] || this.targetOf(source, link) !== target) return;
      if (!this.sourcesOf(target, link).includes(source)) this.#core.lifecycle.remove(source, table, [link.schema]);
    };
  }

  /** Changes a target's list in place, or changes a copy if a reader or snapshot has frozen the list. */
  #edit(target: Entity, link: TypeInfo, change: (sources: Entity[]) => void): void {
    const stored = this.sourcesOf(target, link);
    const sources = Object.isFrozen(stored) ? [...stored] : stored as Entity[];
    change(sources);
    this.#core.storage.write(target, link.counterpart!, [sources]);
    this.#core.charge(sources.length >> 6);
  }
}

/**
 * Implements the API's `Backend` interface on a world's `Core`. A sandbox has its own implementation, which calls the
 * host.
 */
import type { Command } from "../api/command_data.ts";
import type { Backend, FastPaths } from "../api/ports.ts";
import type { Time } from "../api/time.ts";
import type { Random } from "../../math/random.ts";
import type { Entity, EntityStatus } from "../entity.ts";
import { EcsError } from "../error.ts";
import type { FieldCell } from "../schema/field.ts";
import type { Schema } from "../schema/schema.ts";
import type { Core } from "./core.ts";
import { hashWorld } from "./hash.ts";
import { CoreFastPaths } from "./fast_paths.ts";

export class CoreBackend implements Backend {
  extras: object = {};
  readonly fastPaths: FastPaths;
  readonly #core: Core;

  constructor(core: Core, readonly time: Time, readonly random: Random) {
    this.#core = core;
    this.fastPaths = new CoreFastPaths(core);
  }

  allocate(): Entity {
    return this.#core.allocate();
  }

  allocateMany(count: number): Entity[] {
    return this.#core.allocateMany(count);
  }

  apply(command: Command): unknown {
    const { current, executor } = this.#core;
    if (current && !current.routine.exclusive) {
      throw new EcsError(
        "access",
        `Cannot change the world directly inside ${current.routine.label}. Use its commands, or commands.queue(…)`,
      );
    }
    return executor.perform(command);
  }

  status(entity: Entity): EntityStatus {
    return this.#core.entities.status(entity);
  }

  read(entity: Entity | null, schema: Schema): readonly FieldCell[] | undefined {
    const { storage, types, resourceHolder } = this.#core;
    return storage.read(entity ?? resourceHolder, types.of(schema));
  }

  has(entity: Entity, schema: Schema): boolean {
    const { entities, types } = this.#core;
    return entities.tableOf(entity)?.byType[types.of(schema).index] !== undefined;
  }

  componentsOf(entity: Entity): readonly Schema[] {
    const { entities } = this.#core;
    const table = entities.tableOf(entity);
    if (!table) throw entities.notAliveError("list components", entity);
    return table.infos.map(({ schema }) => schema).filter(({ kind }) => kind === "component");
  }

  register(schema: Schema): void {
    this.#core.types.of(schema);
  }

  lookUp(id: string): Schema | undefined {
    return this.#core.types.byId(id)?.schema;
  }

  walk(entity: Entity, relationship: Schema, direction: "up" | "down"): readonly Entity[] {
    const { relations, types } = this.#core;
    const link = types.of(relationship);
    return direction === "up" ? relations.ancestors(entity, link) : relations.descendants(entity, [link]);
  }

  creditOf(entity: Entity): string {
    const scope = this.#core.entities.scopeOf(entity);
    return scope ? [scope.author.name, scope.credit].filter(Boolean).join("/") : "";
  }

  warn(message: string): void {
    this.#core.errors.warnOnce(this.#core.scope, message, message);
  }

  hash(): string {
    return hashWorld(this.#core);
  }
}

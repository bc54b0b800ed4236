/** The `Command` type: each change to the world as plain data, which `Commands` creates and the executor applies. */
import type { Entity } from "../entity.ts";
import type { Topic } from "../schema/event.ts";
import type { Schema, Value } from "../schema/schema.ts";
import type { Routine } from "./ports.ts";

/** A change to the world. A `quiet` command does nothing, with no error or warning, if its entity is not alive. */
export type Command =
  | SpawnCommand
  | InsertCommand
  | RemoveCommand
  | { readonly op: "despawn"; readonly entity: Entity; readonly quiet?: boolean; readonly keepId?: boolean }
  | { readonly op: "insertResource"; readonly values: readonly Value[]; readonly ifNew?: boolean }
  | { readonly op: "removeResource"; readonly types: readonly Schema[] }
  | BatchCommand
  | { readonly op: "all"; readonly commands: readonly Command[] }
  | RelateCommand
  | { readonly op: "despawnRelated"; readonly entity: Entity; readonly via: Schema }
  | CloneCommand
  | { readonly op: "trigger"; readonly values: readonly Value[]; readonly target: Entity | null }
  | { readonly op: "send"; readonly values: readonly Value[] }
  | ObserveCommand
  | AddSystemCommand
  | { readonly op: "runSchedule"; readonly schedule: string }
  | { readonly op: "registerSystem"; readonly entity: Entity; readonly routine: Routine }
  | { readonly op: "runSystem"; readonly entity: Entity; readonly input?: unknown }
  | { readonly op: "run"; readonly routine: Routine }
  | { readonly op: "startCoroutine"; readonly entity: Entity; readonly owner: Entity | null; readonly routine: Routine }
  | { readonly op: "setErrorHandler"; readonly routine: Routine };

/** Spawns an entity whose id has been allocated. */
export interface SpawnCommand {
  readonly op: "spawn";
  readonly entity: Entity;
  readonly values: readonly Value[];
  /**
   * The entity that this one is spawned with, and would be despawned with, such as its parent. If a hook or observer
   * has despawned the owner by the time that the command is applied, this entity is despawned too.
   */
  readonly owner?: Entity;
}

/** With `via`, it also applies to the entity's descendants along that relationship. */
export interface InsertCommand {
  readonly op: "insert";
  readonly entity: Entity;
  readonly values: readonly Value[];
  readonly ifNew?: boolean;
  readonly quiet?: boolean;
  readonly via?: Schema;
  /** As in `SpawnCommand`, for an entity of a prefab, which is spawned empty and then given its components. */
  readonly owner?: Entity;
}

/** With `via`, it also applies to the entity's descendants along that relationship. */
export interface RemoveCommand {
  readonly op: "remove";
  readonly entity: Entity;
  readonly types: readonly Schema[];
  readonly mode?: "withRequires" | "allBut";
  readonly quiet?: boolean;
  readonly via?: Schema;
}

/** The same command for each of the entities. */
export interface BatchCommand {
  readonly op: "batch";
  readonly entities: readonly Entity[];
  readonly command:
    | { readonly op: "spawn"; readonly values: readonly Value[] }
    | Pick<InsertCommand, "op" | "values" | "ifNew" | "quiet">
    | { readonly op: "remove"; readonly types: readonly Schema[] }
    | { readonly op: "despawn" };
}

/** Links the sources to the entity. They go into its list at `index` or at the end, or replace the whole list. */
export interface RelateCommand {
  readonly op: "relate";
  readonly entity: Entity;
  readonly via: Schema;
  readonly sources: readonly Entity[];
  readonly index: number | "end" | "replace";
}

/** Copies components to `target`. `"clone"` spawns the target first, and `"move"` removes them from the original. */
export interface CloneCommand {
  readonly op: "clone";
  readonly entity: Entity;
  readonly target: Entity;
  readonly mode: "clone" | "copy" | "move";
  readonly allow?: readonly Schema[];
  readonly deny?: readonly Schema[];
  readonly linked?: boolean;
  readonly observers?: boolean;
}

/** Adds an observer. If `watch` is empty, the observer is global. */
export interface ObserveCommand {
  readonly op: "observe";
  readonly entity: Entity;
  readonly topic: Topic;
  readonly watch: readonly Entity[];
  readonly routine: Routine;
}

/**
 * A run condition that the world can check without calling the system.
 * @internal
 */
export interface BuiltinCondition {
  readonly gate: "exists" | "changed";
  readonly schema: Schema;
}

/**
 * Adds a system. `schedule` is a stage, or the name of a schedule that is run on demand. `gates` are its built-in run
 * conditions.
 */
export interface AddSystemCommand {
  readonly op: "addSystem";
  readonly name: string;
  readonly schedule: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly gates: readonly BuiltinCondition[];
  readonly routine: Routine;
}

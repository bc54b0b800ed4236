/** Takes a snapshot of a whole world, including its mods' state, and restores it. */
import { EcsError } from "../error.ts";
import type { Core } from "./core.ts";
import type { Table } from "./table.ts";

/**
 * A copy of a world between two ticks. It can be restored any number of times, but only into that world.
 *
 * @example
 * ```ts
 * const scratch = new World();
 * const snapshot = scratch.snapshot();
 * scratch.step();
 * scratch.restore(snapshot);
 * console.log(scratch.time.tick); // 0
 * ```
 */
export class WorldSnapshot {
  /** The tick that runs next after it is restored. */
  readonly tick: number;
  /** Roughly how much memory it holds. */
  readonly bytes: number;
  readonly #core: Core;
  readonly #epoch: number;
  readonly #restore: () => void;

  /** @internal */
  constructor(core: Core) {
    core.checkIdle("take a snapshot of the world");
    this.tick = core.time.tick;
    this.#core = core;
    this.#epoch = core.epoch;
    const supervisors = core.authors.flatMap(({ supervisor }) => supervisor?.capture() ?? []);
    this.#restore = capture(core, supervisors.map(({ restore }) => restore));
    this.bytes = supervisors.reduce((sum, { bytes }) => sum + bytes, bytesOf(core));
  }

  /** @internal */
  restoreInto(core: Core): void {
    if (core !== this.#core) throw new EcsError("invalid", "Cannot restore a snapshot: it is of another world");
    if (core.epoch !== this.#epoch) {
      throw new EcsError("invalid", "Cannot restore a snapshot: a mod has been reloaded since it was taken");
    }
    core.checkIdle("restore the world");
    this.#restore();
  }
}

/**
 * Copies the world, and returns the function that restores it. Types and tables are never removed, so restoring keeps
 * those that were added later, and empties those tables.
 */
function capture(core: Core, supervisors: readonly (() => void)[]): () => void {
  const { startup, changeTick, time: { tick }, backend: { random } } = core;
  const instances = new Map(Array.from(core.instances, (instance) => [instance, instance.save()]));
  const randomState = random.state;
  const entities = core.entities.save();
  const tables = core.storage.tables.map((table) => table.count > 0 ? table.save() : undefined);
  const removals = core.types.all.map(({ removedAt }) => removedAt && new Map(removedAt));
  const logs = core.logs.map((log) => log.save());
  const authors = core.authors.map(({ retired, errorHandler }) => ({ retired, errorHandler }));
  const captured = core.snapshotHooks.map((capture) => capture());
  const restoreChangeHistory = core.changeHistory.capture();
  const observers = core.observers.save();
  const routineEntities = core.routineEntities.save();
  const schedules = core.schedules.save();
  const coroutines = core.coroutines.started;
  return () => {
    core.executor.serial++;
    core.startup = startup;
    core.changeTick = changeTick;
    core.clock.set(tick);
    restoreChangeHistory();
    random.state = randomState;
    core.entities.load(entities);
    core.storage.tables.forEach((table, index) => table.load(tables[index]));
    core.logs.forEach((log, index) => log.load(logs[index]));
    core.authors.forEach((author, index) => Object.assign(author, authors[index] ?? { retired: true }));
    for (const restore of [...supervisors, ...captured]) restore();
    core.observers.load(observers);
    core.routineEntities.load(routineEntities);
    core.schedules.load(schedules);
    core.coroutines.started = coroutines;
    core.instances = new Set(instances.keys());
    for (const [instance, state] of instances) instance.load(state);
    for (const info of core.types.all) {
      if (info.removedAt) info.removedAt = new Map(removals[info.index]);
      for (const hook of [...info.hooks, info.cloner]) {
        if (!hook || instances.has(hook) || info.author.retired) continue;
        hook.lastRun = 0;
        core.instances.add(hook);
      }
    }
  };
}

function bytesOf({ entities, storage, instances }: Core): number {
  const cells = ({ count, columns }: Table): number =>
    count * columns.reduce((sum, { arrays }) => sum + arrays.length, 1);
  return 8 * storage.tables.reduce((sum, table) => sum + cells(table), 0) + 36 * entities.ids.length +
    200 * instances.size;
}

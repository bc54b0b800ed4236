/** Starts coroutines, and resumes each when its wait is over. */
import type { CoroutineOutput } from "../api/coroutine.ts";
import type { Routine } from "../api/ports.ts";
import type { Entity } from "../entity.ts";
import { COROUTINE } from "../schema/builtin.ts";
import type { Core } from "./core.ts";
import { topicIdOf } from "./observers.ts";
import { QueryState } from "./query_state.ts";

/** A coroutine whose own entity has a disabling component does not wake from a timed wait until it is enabled again. */
export class Coroutines {
  readonly #core: Core;
  readonly #all: QueryState;
  /** How many coroutines have been started. It gives each its order among those that wake on the same tick. */
  started = 0;

  constructor(core: Core) {
    this.#core = core;
    this.#all = new QueryState(core, { data: [{ term: "read", schema: COROUTINE, optional: false }], filters: [] });
  }

  start(entity: Entity, owner: Entity | null, routine: Routine): void {
    const { routineEntities, storage, types } = this.#core;
    routineEntities.spawn(entity, COROUTINE, routine, owner);
    storage.write(entity, types.of(COROUTINE), [-1, this.started++]);
    this.#resume(entity, undefined);
  }

  /** Resumes the coroutines whose timed wait is over, oldest first. */
  wake(): void {
    const { executor, time } = this.#core;
    if (this.#all.occupied().length === 0) return;
    const due: [order: number, entity: Entity][] = [];
    for (const { count, entities, columns } of this.#all.occupied()) {
      const { wakeAt, order } = columns[0]!.named;
      for (let row = 0; row < count; row++) {
        if (wakeAt[row] >= 0 && wakeAt[row] <= time.tick) due.push([order[row], entities[row] as Entity]);
      }
    }
    for (const [, entity] of due.sort(([a], [b]) => a - b)) executor.perform(() => this.#resume(entity, undefined));
  }

  #resume(entity: Entity, input: unknown): undefined {
    const { routineEntities, observers, storage, types, entities, time } = this.#core;
    const instance = routineEntities.get(entity, COROUTINE);
    if (!instance) return;
    observers.remove(entity);
    const wait = instance.call(input)?.output as CoroutineOutput | undefined;
    if (wait === null || wait === undefined) return void routineEntities.end(entity);
    const info = types.of(COROUTINE);
    storage.write(entity, info, [typeof wait === "number" ? time.tick + wait : -1, storage.readCell(entity, info, 1)!]);
    if (typeof wait === "number") return;
    const [id, phase, target] = wait;
    const type = types.byId(id);
    // An event can never reach a despawned target, so there is nothing left to wait for.
    if (!type || (target !== null && entities.status(target) === "despawned")) return void routineEntities.end(entity);
    const receive = (event: unknown): undefined => this.#resume(entity, event);
    observers.add({ entity, topicId: topicIdOf(type, phase), receive }, target === null ? [] : [target]);
  }
}

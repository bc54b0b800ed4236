/**
 * Coroutines: the waits that one can yield (`ticks`, `seconds`, `until`, `nextEvent`), and the routine that steps its
 * generator.
 */
import { checkEntity, type Entity } from "../entity.ts";
import { describe, EcsError } from "../error.ts";
import type { LifecycleContext } from "../schema/component.ts";
import { CUSTOM_PHASE, type EventType, type LifecycleEvent, type Topic, topicOf } from "../schema/event.ts";
import { type Data, decodeCells, type Fields } from "../schema/schema.ts";
import { asDefinition, type EventInput, labelOf, warnIfWait } from "./routine_kinds.ts";
import type { CommandSink } from "./command_sink.ts";
import { endWaitHistory, recordWait, startWaitHistory } from "./dropped_waits.ts";
import type { Backend, Routine } from "./ports.ts";
import { type AnyContext, type ContextFactory, createRoutine } from "./routine.ts";
import { TICKS_PER_SECOND } from "./time.ts";

/** What a coroutine yields. */
export type Wait =
  | { readonly wait: "ticks"; readonly ticks: number }
  | { readonly wait: "until"; readonly test: () => boolean }
  | { readonly wait: "event"; readonly topic: Topic; readonly target: Entity | null };

/** The body of a coroutine, or a part of one to `yield*`. A bare `yield` waits for one tick. */
export type Waiting<Result = void> = Generator<Wait | undefined | void, Result, unknown>;

/** The output of one step of a coroutine: null if it has finished, or else the ticks or the event to wait for. */
export type CoroutineOutput = null | number | [typeId: string, phase: number, target: Entity | null];

/**
 * Yield this in a coroutine to wait for a number of ticks. It waits for at least one.
 *
 * @example
 * ```ts
 * yield ticks(10);
 * ```
 */
export function ticks(count: number): Wait {
  return recordWait("ticks", timedWait(count));
}

function timedWait(count: number): Wait {
  if (!(Number.isFinite(count) && count >= 0)) {
    throw new EcsError("invalid", `Cannot wait: the time must be a finite number, 0 or more, got ${describe(count)}`);
  }
  // The margin absorbs floating-point error, so that 0.1 × 3 seconds is 18 ticks and not 19.
  return { wait: "ticks", ticks: Math.max(1, Math.ceil(count - 1e-6)) };
}

/**
 * Yield this in a coroutine to wait for a number of seconds, rounded up to whole ticks.
 *
 * @example
 * ```ts
 * yield seconds(0.5);
 * commands.entity(entity).tryDespawn();
 * ```
 */
export function seconds(count: number): Wait {
  return recordWait("seconds", timedWait(typeof count === "number" && count > 0 ? count * TICKS_PER_SECOND : count));
}

/**
 * Yield this in a coroutine to wait until the test returns true. It is called immediately, and then on each tick.
 *
 * @example
 * ```ts
 * yield until(() => world.get(fish, Fish)?.grounded === true);
 * ```
 */
export function until(test: () => boolean): Wait {
  if (typeof test !== "function") {
    throw new EcsError("invalid", `Cannot wait until ${describe(test)}: pass a function, as in until(() => done)`);
  }
  return recordWait("until", { wait: "until", test });
}

/**
 * `yield*` this in a coroutine to wait until the event is triggered, and get its data. With a target, it waits for an
 * event that reaches that entity, and the coroutine ends if the target is despawned first.
 *
 * @example
 * ```ts
 * const { victim } = yield* nextEvent(PlayerKilled);
 * ```
 */
export function nextEvent<F extends Fields>(event: EventType<F>, target?: Entity): Waiting<Data<F>>;
/**
 * `yield*` this in a coroutine to wait for a lifecycle event, on the target if one is given.
 *
 * @example
 * ```ts
 * yield* nextEvent(Remove(Shield), fish);
 * ```
 */
export function nextEvent<F extends Fields>(event: LifecycleEvent<F>, target?: Entity): Waiting<LifecycleContext<F>>;
export function* nextEvent(event: unknown, target?: Entity): Waiting<unknown> {
  const action = "wait for an event";
  const topic = topicOf(action, event);
  const input = yield { wait: "event", topic, target: target === undefined ? null : checkEntity(action, target) };
  const [cells, entity] = input as EventInput;
  const value = decodeCells(topic.schema, cells);
  return topic.phase === CUSTOM_PHASE ? value : { entity, value };
}

/** Starts a coroutine that ends with its owner, if it has one, and returns the coroutine's entity. */
export function startCoroutine(sink: CommandSink, definition: unknown, owner: Entity | null): Entity {
  const routine = coroutineRoutine(sink.factory, definition);
  const entity = sink.backend.allocate();
  sink.submit({ op: "startCoroutine", entity, owner, routine });
  return entity;
}

/** Creates the routine that advances the generator to its next wait on each run. */
function coroutineRoutine(factory: ContextFactory, given: unknown): Routine {
  const definition = asDefinition(given);
  const label = labelOf("coroutine", definition);
  return createRoutine(factory, definition, {
    label,
    uncopyable: true,
    body(context: AnyContext, backend: Backend): (input: unknown) => CoroutineOutput {
      let generator: Waiting | undefined;
      let test: (() => boolean) | undefined;
      const step = (input: unknown): CoroutineOutput => {
        generator ??= (definition.run as (context: AnyContext) => Waiting)(context);
        if (Object.prototype.toString.call(generator) !== "[object Generator]") {
          throw new EcsError(
            "invalid",
            `Cannot start ${label}: it must be a generator, written with a *, and not async`,
          );
        }
        while (!test || test()) {
          test = undefined;
          const { done, value } = generator.next(input);
          if (done) {
            if (value !== undefined) warnIfWait(backend, value, 'Write "yield" in place of "return", in a function*');
            return null;
          }
          if (value === undefined) return 1;
          if (value?.wait === "ticks") return value.ticks;
          if (value?.wait === "event") {
            backend.register(value.topic.schema);
            return [value.topic.schema.id, value.topic.phase, value.target];
          }
          if (value?.wait !== "until") throw notAWaitError(label, value);
          test = value.test;
        }
        return 1;
      };
      return (input) => generator ? step(input) : firstStep(backend, () => step(input));
    },
  });
}

/** Runs a coroutine's first step, and warns if it finishes in that step after dropping its waits. */
function firstStep(backend: Backend, step: () => CoroutineOutput): CoroutineOutput {
  let output: CoroutineOutput | undefined;
  startWaitHistory();
  try {
    return output = step();
  } finally {
    const dropped = endWaitHistory();
    if (dropped && output === null) {
      const call = `${dropped.name}(…)`;
      backend.warn(`${call} is never yielded, so nothing waits. Write "yield ${call}"`, dropped.place);
    }
  }
}

function notAWaitError(label: string, yielded: unknown): EcsError {
  const problem = Object.prototype.toString.call(yielded) === "[object Generator]"
    ? 'a generator. Add a star, as in "yield* nextEvent(…)"'
    : `${describe(yielded)}. Yield ticks(…), seconds(…) or until(…), or yield* nextEvent(…)`;
  return new EcsError("invalid", `Cannot resume ${label}: it yielded ${problem}`);
}

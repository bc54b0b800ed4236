/**
 * Creates each kind of routine: systems, one-shot systems, observers, hooks and error handlers. Each takes plain data
 * as its input, exposes it in the context, and returns plain data, so that both can cross the sandbox bridge unchanged.
 *
 * @module
 */
import type { Entity } from "../entity.ts";
import { describe, EcsError, type EcsErrorCode } from "../error.ts";
import { CUSTOM_PHASE, type Topic, topicName } from "../schema/event.ts";
import type { FieldCell } from "../schema/field.ts";
import { createValue, decodeCells, PHASES, type Schema } from "../schema/schema.ts";
import type { AddSystemCommand, BuiltinCondition } from "./command_data.ts";
import { type Condition, STAGES, type SystemDefinition } from "./definitions.ts";
import type { Backend, Routine } from "./ports.ts";
import { type AnyContext, type AnyDefinition, type ContextFactory, createRoutine, SKIPPED } from "./routine.ts";

/** The input of an observer or hook. */
export type EventInput = [
  cells: readonly FieldCell[],
  entity: Entity | null,
  origin?: Entity | null,
  observer?: Entity,
];
/**
 * The output of an observer of a custom event. It is undefined unless the observer changed the event or its
 * propagation.
 */
export type EventOutput = [cells: readonly FieldCell[] | null, propagate: boolean | null] | undefined;
/** The input of an error handler. */
export type ErrorInput = [code: EcsErrorCode | null, message: string];

/** A component's own routines: a hook for each lifecycle phase, and its clone function. */
export interface ComponentRoutines {
  readonly hooks: readonly (Routine | undefined)[];
  readonly clone: Routine | undefined;
}

const START_A_COROUTINE = "Only a coroutine can wait: start one with commands.startCoroutine, and yield there";

/** Treats a bare function as a definition that declares nothing. */
export function asDefinition(given: unknown): AnyDefinition {
  return (typeof given === "function" ? { run: given } : given) as AnyDefinition;
}

/** A routine's name in messages: `system "sway"`, or `a system` if it has no name. */
export function labelOf(kind: string, definition: AnyDefinition | undefined): string {
  return definition?.name ? `${kind} "${definition.name}"` : `a ${kind}`;
}

/** Calls the definition's `run`, and throws if it turns out to be async or a generator. */
function runSynchronously(label: string, definition: AnyDefinition, context: AnyContext, input?: unknown): unknown {
  const result = definition.run(context as never, input);
  return result === undefined ? result : checkSynchronous(label, result);
}

function checkSynchronous(label: string, result: unknown): unknown {
  const tag = (result as Record<symbol, unknown> | null)?.[Symbol.toStringTag];
  if (tag !== "Promise" && tag !== "Generator" && tag !== "AsyncGenerator") return result;
  throw new EcsError("invalid", `Cannot run ${label}: it is async or a generator. To wait, start a coroutine`);
}

/** Warns if a routine's result is a wait, which only has an effect when it is yielded. */
export function warnIfWait(backend: Backend, result: unknown, cure: string): void {
  const kind = (result as { wait?: unknown } | null)?.wait;
  if (kind === "ticks" || kind === "until") backend.warn(`it returns a wait, so nothing waits. ${cure}`);
}

/** Validates a system's definition, and creates the command that adds it. */
export function systemCommand(factory: ContextFactory, given: unknown): AddSystemCommand {
  const definition = given as AnyDefinition & Omit<SystemDefinition<never, never, never, never, never, false>, "run">;
  const label = labelOf("system", definition);
  const conditions = [definition?.runIf ?? []].flat() as Condition<AnyContext>[];
  const predicates = conditions.filter((condition) => typeof condition === "function");
  const routine = createRoutine(factory, definition, {
    label,
    options: ["stage", "schedule", "before", "after", "runIf", "exclusive"],
    body: (context, backend) => (): unknown => {
      for (let i = 0; i < predicates.length; i++) if (!predicates[i](context)) return SKIPPED;
      const result = definition.run(context as never);
      if (result !== undefined) warnIfWait(backend, checkSynchronous(label, result), START_A_COROUTINE);
    },
  });
  const { name, stage, schedule, before = [], after = [] } = definition;
  const invalid = (why: string): EcsError => new EcsError("invalid", `Cannot register ${label}: ${why}`);
  if (typeof name !== "string" || name === "") throw invalid("it needs a name");
  if (stage !== undefined && !STAGES.includes(stage)) {
    throw invalid(`there is no stage ${describe(stage)}. Use ${STAGES.join(", ")}`);
  }
  if (stage !== undefined && schedule !== undefined) throw invalid("give a stage or a schedule, not both");
  const builtinConditions = conditions.filter((condition): condition is BuiltinCondition =>
    typeof condition !== "function"
  );
  if (builtinConditions.some((gate) => !gate?.gate)) {
    throw invalid("runIf takes functions, exists(…) and resourceChanged(…)");
  }
  const order = { before: [before].flat(), after: [after].flat() };
  return {
    op: "addSystem",
    name,
    schedule: schedule ?? stage ?? "update",
    ...order,
    gates: builtinConditions,
    routine,
  };
}

/** Creates the routine of a one-shot system or custom command. */
export function oneShotRoutine(factory: ContextFactory, kind: string, given: unknown): Routine {
  const definition = asDefinition(given);
  const label = labelOf(kind, definition);
  return createRoutine(factory, definition, {
    label,
    options: ["exclusive"],
    body: (context) => (input) => runSynchronously(label, definition, context, input),
  });
}

/** Creates the routine of an observer of a custom event or a lifecycle event. */
export function observerRoutine(factory: ContextFactory, topic: Topic, definition: AnyDefinition): Routine {
  const label = `${definition?.name ? `observer "${definition.name}"` : "an observer"} of ${topicName(topic)}`;
  const { schema } = topic;
  if (topic.phase !== CUSTOM_PHASE) return lifecycleRoutine(factory, label, schema, definition);
  return createRoutine(factory, definition, {
    label,
    options: ["watch"],
    members: ["event", "entity", "origin", "observer", "propagate"],
    body(context: AnyContext, backend: Backend): (input: unknown) => EventOutput {
      let shouldPropagate: boolean | null = null;
      context.propagate = (value: boolean): void => {
        if (!schema.propagate) {
          throw new EcsError("invalid", `Cannot propagate ${schema.name}: its definition does not have \`propagate\``);
        }
        shouldPropagate = Boolean(value);
      };
      return (input) => {
        const [cells, entity, origin, observer] = input as EventInput;
        const event = context.event = decodeCells(schema, cells);
        const before = { ...event };
        context.entity = entity;
        context.origin = origin;
        context.observer = observer;
        shouldPropagate = null;
        const result = runSynchronously(label, definition, context);
        if (result !== undefined) warnIfWait(backend, result, START_A_COROUTINE);
        let edited = false;
        for (const name in event) edited ||= event[name] !== before[name];
        return edited || shouldPropagate !== null
          ? [edited ? createValue(schema, event).cells : null, shouldPropagate]
          : undefined;
      };
    },
  });
}

function lifecycleRoutine(factory: ContextFactory, label: string, schema: Schema, definition: AnyDefinition): Routine {
  return createRoutine(factory, definition, {
    label,
    options: ["watch"],
    members: ["entity", "value", "observer"],
    body: (context) => (input): void => {
      const [cells, entity, , observer] = input as EventInput;
      context.value = Object.freeze(decodeCells(schema, cells));
      context.entity = entity;
      context.observer = observer;
      runSynchronously(label, definition, context);
    },
  });
}

/** Creates the routines for the hooks and clone function in a component's definition. */
export function componentRoutines(factory: ContextFactory, schema: Schema): ComponentRoutines {
  const { queries, ...functions } = (schema.hooks ?? {}) as Record<string, never>;
  const hooks = PHASES.map((phase) =>
    functions[phase] &&
    lifecycleRoutine(factory, `the ${phase} hook of ${schema.name}`, schema, { queries, run: functions[phase] })
  );
  if (typeof schema.clone !== "function") return { hooks, clone: undefined };
  const label = `the clone function of ${schema.name}`;
  const definition = asDefinition(schema.clone);
  const clone = createRoutine(factory, definition, {
    label,
    body: (context) => (input): readonly FieldCell[] | undefined => {
      const [cells, entity, clone] = input as EventInput;
      Object.assign(context, { value: Object.freeze(decodeCells(schema, cells)), entity, clone });
      const init = runSynchronously(label, definition, context);
      return init === undefined ? undefined : createValue(schema, init).cells;
    },
  });
  return { hooks, clone };
}

/** Creates the routine of a handler of failed commands. */
export function errorHandlerRoutine(factory: ContextFactory, handler: unknown): Routine {
  const label = "the error handler";
  const definition = asDefinition(handler);
  return createRoutine(factory, definition, {
    label,
    body: (context) => (input): void => {
      const [code, message] = input as ErrorInput;
      context.error = code ? new EcsError(code, message) : new Error(message);
      runSynchronously(label, definition, context);
    },
  });
}

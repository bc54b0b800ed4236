/**
 * The assertions, test components and runner for the ECS conformance cases. The cases also run inside a sandboxed mod,
 * so the files in this folder import only the SDK and each other.
 */
import { Add, defineComponent, Despawn, field, Insert, Remove, Replace, type WorldAccess } from "@rockpool/sdk";

export interface Harness {
  world: WorldAccess;
  /** Appends a line to the log that `logged` checks. */
  log(...parts: unknown[]): void;
  /** Asserts all that was logged since the last call. */
  logged(...lines: string[]): void;
  equal(actual: unknown, expected: unknown): void;
  /** Asserts that the action throws an EcsError with this code and message. */
  fails(action: () => unknown, code: string, message: RegExp): void;
}

export interface ConformanceCase {
  name: string;
  /** The warnings that it causes, in order. */
  warnings?: RegExp[];
  /** In a generator, each `yield` lets a tick run. */
  run(harness: Harness): void | Generator<void>;
}

let lastId = 0;

/** The start of a definition: a new id, and the name. */
export function named(name: string) {
  return { id: `01KCY0TEST${String(++lastId).padStart(16, "0")}`, name };
}

/** A component with one number, `n`. */
export function counter(name: string) {
  return defineComponent({ ...named(name), fields: { n: field.i32() } });
}

/** Like `counter`, with hooks and global observers that log each lifecycle event and the value at that time. */
export function traced({ world, log }: Harness, name: string) {
  const hook = (phase: string) => ({ value }: { value: { n: number } }) => log(`${name} ${phase} hook`, value.n);
  const type = defineComponent({
    ...named(name),
    fields: { n: field.i32() },
    hooks: {
      onAdd: hook("add"),
      onInsert: hook("insert"),
      onReplace: hook("replace"),
      onRemove: hook("remove"),
      onDespawn: hook("despawn"),
    },
  });
  const phases = { add: Add, insert: Insert, replace: Replace, remove: Remove, despawn: Despawn };
  for (const [phase, event] of Object.entries(phases)) {
    world.addObserver(event(type), ({ world, entity }) => log(`${name} ${phase} observer`, world.get(entity, type)?.n));
  }
  return type;
}

/** Adds the system that runs a case. It reports pairs of actual and expected values, and then "done". */
export function addCaseRunner(
  target: Pick<WorldAccess, "addSystem">,
  { run }: ConformanceCase,
  report: (message: unknown) => void,
) {
  let steps: Generator<void> | undefined;
  const lines: string[] = [];
  const equal = (actual: unknown, expected: unknown) => report({ actual, expected });
  const fails: Harness["fails"] = (action, code, message) => {
    try {
      action();
      equal("nothing was thrown", String(message));
    } catch (thrown) {
      const error = thrown as Error & { code: string };
      equal([error.code, message.test(error.message) ? String(message) : error.message], [code, String(message)]);
    }
  };
  target.addSystem({
    name: "driver",
    stage: "last",
    exclusive: true,
    run({ world }) {
      const log: Harness["log"] = (...parts) => void lines.push(parts.join(" "));
      steps ??= run({ world, log, equal, fails, logged: (...expected) => equal(lines.splice(0), expected) }) ??
        undefined;
      if (!steps || steps.next().done) report("done");
    },
  });
}

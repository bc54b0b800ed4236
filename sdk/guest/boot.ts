/**
 * The guest's entry point. It installs the `__guest` function, through which the host runs the mod's set-up and
 * routines.
 */
import {
  type Backend,
  CONTEXT_FACTORY,
  oneShotRoutine,
  type Runner,
  type RunResult,
} from "../../engine/ecs/internal.ts";
import type { WorldAccess } from "../../engine/ecs/mod.ts";
import { type GameServices, gameServices } from "../../engine/game/services.ts";
import { ModDefinition } from "../define.ts";
import { createMod } from "../mod_api.ts";
import { createBackend, createReaderSource } from "./backend.ts";
import { declaredTypes } from "./declared_types.ts";
import { lastFailure } from "./call_host.ts";
import { GuestOp, SETUP_ROUTINE, SKIPPED, type WireOutcome } from "./protocol.ts";
import { SharedQuerySource } from "./query_source.ts";
import { clock } from "./clock_and_random.ts";
import { encodeCommand, registerType, routines } from "./encode.ts";

interface StartedRoutine {
  readonly runner: Runner;
  readonly queries: readonly SharedQuerySource[];
}

/** `definition` is the default export of the mod's main file. */
export function boot(definition: unknown): void {
  if (!(definition instanceof ModDefinition)) {
    throw new TypeError("its main file must end with: export default defineMod((mod) => { … })");
  }
  const started = new Map<number, StartedRoutine>();
  let backend: Backend;

  const begin = (id: string): void => {
    backend = createBackend(gameServices);
    const run = ({ world }: { world: WorldAccess<GameServices> }): unknown => {
      registerDeclaredTypes();
      return definition.setUp(createMod(world, id));
    };
    routines.set(SETUP_ROUTINE, oneShotRoutine(CONTEXT_FACTORY, "mod", { name: id, exclusive: true, run }));
  };

  const start = (number: number): StartedRoutine => {
    const routine = routines.get(number)!;
    const queries = routine.queries.map((spec, index) => new SharedQuerySource(index, spec));
    const readers = routine.readers.map((_, index) => createReaderSource(index));
    const entry = { runner: routine.start({ backend, queries, readers }), queries };
    started.set(number, entry);
    return entry;
  };

  const release = (numbers: readonly number[]): void => {
    for (const number of numbers) {
      started.delete(number);
      routines.delete(number);
    }
  };

  // Keep this path short: every system pays fuel for it on every tick. Most calls are runs with no commands or output.
  const handleGuestCall = (op: GuestOp, a: number, b: number, text: string | undefined): string | number | void => {
    if (op !== GuestOp.Run) return op === GuestOp.Begin ? begin(text!) : release(JSON.parse(text!));
    clock.set(b);
    try {
      const { runner, queries } = started.get(a) ?? start(a);
      for (let i = 0; i < queries.length; i++) queries[i].begin();
      const outcome = runner.run(text === undefined ? undefined : JSON.parse(text));
      if (!outcome) return SKIPPED;
      if (outcome.output !== undefined || outcome.commands.length > 0) return encodeOutcome(a, outcome);
    } catch (thrown) {
      throw lastFailure.thrown = thrown;
    }
  };
  Object.defineProperty(globalThis, "__guest", { value: handleGuestCall });
}

function encodeOutcome(routine: number, { commands, output }: RunResult): string {
  const reply: WireOutcome = [commands.map(encodeCommand)];
  if (output !== undefined && routine !== SETUP_ROUTINE) reply.push(output);
  return JSON.stringify(reply);
}

function registerDeclaredTypes(): void {
  for (const { type, stack } of declaredTypes) {
    try {
      registerType(type.schema, true);
    } catch (error) {
      // Point the error at the type's definition, which is the line to fix, and not at this registration.
      throw Object.assign(error as Error, { stack });
    }
  }
}

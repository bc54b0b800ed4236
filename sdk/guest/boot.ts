import { type Backend, FACADES, oneShotRoutine, type Outcome, type Runner } from "../../engine/ecs/internal.ts";
import type { WorldAccess } from "../../engine/ecs/mod.ts";
import { type GameServices, gameServices } from "../../engine/game/services.ts";
import { ModDefinition } from "../define.ts";
import { createMod } from "../mod_api.ts";
import { createBackend, createReaderSource } from "./backend.ts";
import { declared } from "./declared.ts";
import { lastFailure } from "./host.ts";
import { GuestOp, SETUP_ROUTINE, SKIPPED, type WireOutcome } from "./protocol.ts";
import { SharedQuerySource } from "./query_source.ts";
import { clock } from "./round.ts";
import { encodeCommand, introduce, routines } from "./wire.ts";

interface Started {
  readonly runner: Runner;
  readonly queries: readonly SharedQuerySource[];
}

/** Makes the sandbox answer the host's calls on behalf of a mod's default export. */
export function boot(definition: unknown): void {
  if (!(definition instanceof ModDefinition)) {
    throw new TypeError("its main file must end with: export default defineMod((mod) => { … })");
  }
  const started = new Map<number, Started>();
  let backend: Backend;

  const begin = (id: string): void => {
    backend = createBackend(gameServices);
    const run = ({ world }: { world: WorldAccess<GameServices> }): unknown => {
      claimTypes();
      return definition.setUp(createMod(world, id));
    };
    routines.set(SETUP_ROUTINE, oneShotRoutine(FACADES, "mod", { name: id, exclusive: true, run }));
  };

  const start = (number: number): Started => {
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

  // Most calls are runs that leave nothing, and every step on their way is paid for by each system on each tick.
  const answer = (op: GuestOp, a: number, b: number, text: string | undefined): string | number | void => {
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
  Object.defineProperty(globalThis, "__guest", { value: answer });
}

function encodeOutcome(routine: number, { commands, output }: Outcome): string {
  const reply: WireOutcome = [commands.map(encodeCommand)];
  if (output !== undefined && routine !== SETUP_ROUTINE) reply.push(output);
  return JSON.stringify(reply);
}

function claimTypes(): void {
  for (const { type, stack } of declared) {
    try {
      introduce(type.schema, true);
    } catch (error) {
      // The definition is what must be mended, not the place that happens to register it.
      throw Object.assign(error as Error, { stack });
    }
  }
}

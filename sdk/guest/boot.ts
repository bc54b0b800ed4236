import { type Backend, FACADES, oneShotRoutine, type Runner } from "../../engine/ecs/internal.ts";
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

  const run = (number: number, input: string | undefined): string | number | undefined => {
    const { runner, queries } = started.get(number) ?? start(number);
    for (let i = 0; i < queries.length; i++) queries[i].begin();
    const outcome = runner.run(input === undefined ? undefined : JSON.parse(input));
    if (!outcome) return SKIPPED;
    const { commands, output } = outcome;
    if (commands.length === 0 && output === undefined) return undefined;
    const reply: WireOutcome = [commands.map(encodeCommand)];
    if (output !== undefined && number !== SETUP_ROUTINE) reply.push(output);
    return JSON.stringify(reply);
  };

  const answer = (op: GuestOp, a: number, b: number, text: string | undefined): string | number | void => {
    if (op === GuestOp.Begin) return begin(text!);
    if (op === GuestOp.Release) {
      for (const number of JSON.parse(text!)) started.delete(number), routines.delete(number);
      return;
    }
    clock.set(b);
    try {
      return run(a, text);
    } catch (thrown) {
      throw lastFailure.thrown = thrown;
    }
  };
  Object.defineProperty(globalThis, "__guest", { value: answer });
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

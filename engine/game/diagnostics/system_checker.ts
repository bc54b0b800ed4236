/** Warns of a mod's systems that can never run, and of their queries and readers that can never give anything. */
import { type Core, type Filter, type QuerySpec, STAGES, type Topic } from "../../ecs/internal.ts";
import { TRIGGERED_EVENTS } from "./event_rules.ts";
import type { RoutineLookup } from "./routine_lookup.ts";

type System = ReturnType<Core["schedules"]["save"]>[0][number];

/** Each system is checked once. That costs less than adding it, for which its mod has paid. */
export class SystemChecker {
  readonly #core: Core;
  readonly #routines: RoutineLookup;
  /** The world's systems and epoch at the last check. The list is replaced whenever a system is added. */
  #last: { readonly systems: readonly System[]; readonly epoch: number } | undefined;

  constructor(core: Core, routines: RoutineLookup) {
    this.#core = core;
    this.#routines = routines;
    core.snapshotHooks.push(() => {
      const last = this.#last;
      return () => this.#last = last;
    });
  }

  check(): void {
    const { schedules, errors, epoch } = this.#core;
    const [systems] = schedules.save();
    const last = this.#last;
    if (systems === last?.systems) return;
    this.#last = { systems, epoch };
    const known = new Set(last?.systems);
    for (const system of systems) {
      if (known.has(system) || !system.author.supervisor) continue;
      const { routine, scope } = system.instance;
      const messages = [
        // A reload adds a mod's systems again, and does run those of "startup".
        last?.epoch === epoch && system.schedule === "startup" &&
        'it was added to "startup" after that stage ran, so it never runs. Add it in the set-up, or use commands.queue',
        describeMisspeltStage(system),
        ...routine.queries.map(describeContradiction),
        ...routine.readers.map((topic) => this.#describeEmptyReader(system, topic)),
      ];
      for (const message of messages) if (message) errors.warnOnce(scope, message, message);
    }
  }

  #describeEmptyReader({ author }: System, { schema }: Topic): string | undefined {
    if (!TRIGGERED_EVENTS.some(({ id }) => id === schema.id)) return undefined;
    // A mod may observe the event, and send it on to its own reader.
    if (this.#routines.allListeners(this.#core.types.of(schema), author).some((it) => it.scope.author === author)) {
      return;
    }
    const { name } = schema;
    return `the game triggers ${name} and never sends it, so its reader gets nothing. Use mod.addObserver(${name}, …)`;
  }
}

function describeMisspeltStage({ schedule, author }: System): string | undefined {
  const name = schedule.slice(author.name.length + 1);
  const stage = STAGES.find((stage) => stage.toLowerCase() === name.toLowerCase().replace(/[-_ ]/g, ""));
  if (!stage || !schedule.startsWith(`${author.name}/`)) return undefined;
  return `the schedule "${name}" is not a stage, so it runs only on runSchedule. Write stage: "${stage}"`;
}

function describeContradiction({ data, filters }: QuerySpec): string | undefined {
  const leaves = requiredLeaves(filters);
  const needed = [
    ...data.filter(({ term, optional }) => term !== "has" && !optional),
    ...leaves.filter(({ term }) => term !== "without" && term !== "removed"),
  ];
  const clash = leaves.find(({ term, schema }) =>
    (term === "without" || term === "removed") && needed.some((each) => each.schema.id === schema.id)
  );
  if (!clash) return undefined;
  const { name } = clash.schema;
  return `a query needs ${name}, but also has ${clash.term}(${name}), so it matches nothing. Remove one of the two`;
}

/** The single filters that every match must pass, which leaves out those inside an `or`. */
function requiredLeaves(filters: readonly Filter[]): Exclude<Filter, { filters: unknown }>[] {
  return filters.flatMap((each) =>
    "filters" in each ? (each.term === "and" ? requiredLeaves(each.filters) : []) : each
  );
}

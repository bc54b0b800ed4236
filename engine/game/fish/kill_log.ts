/** The log of a round's deaths. It is a resource, so that snapshots include it. */
import type { Core } from "../../ecs/internal.ts";
import { defineResource, field, type WorldView } from "../../ecs/mod.ts";

/**
 * One death. `player` is the victim's seat, and `by` is the killer's.
 * @internal
 */
export interface Kill {
  readonly tick: number;
  readonly player: number;
  readonly by: number | null;
  readonly weapon: string;
}

const MAX_LOGGED = 10_000;

/** Parallel lists, one for each field of a {@link Kill}. */
export const KillLog = defineResource({
  id: "01MA8GGWT8JVHB772273G5XMQ7",
  name: "KillLog",
  fields: {
    ticks: field.list(field.f64()),
    players: field.list(field.f64()),
    /** -1 for a death with no killer. */
    killers: field.list(field.f64()),
    weapons: field.list(field.string()),
  },
});

/** The latest deaths of the round, oldest first. */
export function killsOf(world: WorldView): Kill[] {
  const { ticks, players, killers, weapons } = world.resource(KillLog)!;
  return ticks.map((tick, i) => ({
    tick,
    player: players[i],
    by: killers[i] < 0 ? null : killers[i],
    weapon: weapons[i],
  }));
}

/** Adds a death to the log, which drops its oldest once it is full. */
export function logKill({ storage, types, resourceHolder }: Core, { tick, player, by, weapon }: Kill): void {
  // The lists grow in place, because assigning a list checks and copies all of it. A frozen one is shared with a
  // snapshot, and so is copied first.
  const info = types.of(KillLog.schema);
  const added = [tick, player, by ?? -1, weapon];
  const lists = (storage.read(resourceHolder, info) as (number | string)[][]).map((old, field) => {
    const list = Object.isFrozen(old) ? [...old] : old;
    if (list.push(added[field]) > MAX_LOGGED) list.shift();
    return list;
  });
  storage.write(resourceHolder, info, lists);
}

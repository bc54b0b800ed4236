/** The log of a round's deaths. It is a resource, so that snapshots include it. */
import { type DataOf, defineResource, field, type WorldView } from "../../ecs/mod.ts";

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
export function logKill(log: DataOf<typeof KillLog>, { tick, player, by, weapon }: Kill): void {
  log.ticks = appended(log.ticks, tick);
  log.players = appended(log.players, player);
  log.killers = appended(log.killers, by ?? -1);
  log.weapons = appended(log.weapons, weapon);
}

function appended<T>(list: readonly T[], item: T): T[] {
  return [...list.slice(1 - MAX_LOGGED), item];
}

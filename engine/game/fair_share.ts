/** Divides a limit that all mods share, so that one mod that wants too much cannot leave the others with nothing. */
import { type Author, type Core, SLOT_MASK } from "../ecs/internal.ts";
import type { Entity } from "../ecs/mod.ts";

/**
 * How much of `limit` each owner gets. One that wants less than an equal share gets all that it wants, and the others
 * divide the rest equally.
 */
export function fairShares<K>(wanted: ReadonlyMap<K, number>, limit: number): Map<K, number> {
  const shares = new Map<K, number>();
  let left = limit;
  for (const [owner, count] of [...wanted].sort(([, a], [, b]) => a - b)) {
    const share = Math.min(count, Math.ceil(left / (wanted.size - shares.size)));
    shares.set(owner, share);
    left -= share;
  }
  return shares;
}

/** At most `limit` of the items, in their order. Each owner keeps its first ones, up to its fair share. */
export function takeFairly<T>(items: readonly T[], limit: number, ownerOf: (item: T) => unknown): readonly T[] {
  if (items.length <= limit) return items;
  const groups = Map.groupBy(items.keys(), (index) => ownerOf(items[index]));
  const shares = fairShares(new Map(Array.from(groups, ([owner, { length }]) => [owner, length])), limit);
  const kept = [...groups].flatMap(([owner, indices]) => indices.slice(0, shares.get(owner)));
  return kept.sort((a, b) => a - b).map((index) => items[index]);
}

/** At most `limit` of the entities, divided fairly between the mods that spawned them. */
export function takeEntitiesFairly(core: Core, entities: readonly Entity[], limit: number): readonly Entity[] {
  return takeFairly(entities, limit, (entity) => authorOf(core, entity));
}

/** The mod that spawned an entity, or else the game. */
export function authorOf(core: Core, entity: Entity): Author {
  return core.entities.scopeOf(entity)?.author ?? core.program;
}

/** Adds `weight` to the total of the author of each of the first `count` entities, which must be alive. */
export function countByAuthor(
  core: Core,
  entities: ArrayLike<number>,
  count: number,
  totals: Map<Author, number>,
  weight = 1,
): void {
  // Adjacent rows usually have the same author, so the map is updated once for each run of them.
  const { scopes } = core.entities;
  for (let start = 0, end = 0; start < count; start = end) {
    const { author } = scopes[entities[end++] & SLOT_MASK];
    while (end < count && scopes[entities[end] & SLOT_MASK].author === author) end++;
    totals.set(author, (totals.get(author) ?? 0) + weight * (end - start));
  }
}

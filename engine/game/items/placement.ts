/** Places fixtures and the first items at the map's item points, and sets the order in which item kinds take turns. */
import { type Commands, defineResource, field, type WorldView } from "../../ecs/mod.ts";
import type { GameMap, ItemPoint } from "../../map/mod.ts";
import { Random } from "../../math/random.ts";
import { Body, Transform } from "../../physics/components.ts";
import { quote } from "../../text/mod.ts";
import type { GameContext } from "../game_context.ts";
import { Rules } from "../round/components.ts";
import { type CatalogueEntry, createNameLookup, definitionOf } from "./catalogue.ts";
import { AtItemPoint, FixtureKind, Weapon } from "./components.ts";
import { newItem } from "./loose_items.ts";

/**
 * Which kinds have spawned how often, and where. `deck` and `turns` have an entry for each kind of item, and the other
 * lists have one for each item slot.
 */
export const ItemRotation = defineResource({
  id: "01MA8GGWT6H7P9NAXQAR0JAH99",
  name: "ItemRotation",
  fields: {
    /** The ids of the item kinds, in the order in which they take turns. */
    deck: field.list(field.string()),
    /** How many times each kind has spawned. */
    turns: field.list(field.f64()),
    /** Each slot's index among the map's item points. */
    points: field.list(field.f64()),
    /** The id of the item that the map requests for each slot, or "". */
    wishes: field.list(field.string()),
    /** The last tick at which each slot was seen to have its item. */
    seenAt: field.list(field.f64()),
  },
});

/** An item point that holds items, not a fixture. `requested` is the id that the map names for it, or "". */
interface ItemSlot {
  readonly point: number;
  readonly requested: string;
}

const MAX_FIXTURE_DROP = 64;
const MAX_UNKNOWN_NAMES = 16;

/** Places the map's fixtures, and spawns the first items. The weapons of `featured` mods get priority for a slot. */
export function placeInitialItems(
  game: GameContext,
  entries: readonly CatalogueEntry[],
  featured: readonly string[],
  seed: number,
): void {
  const { world, map } = game;
  const slots = placeFixturesAndListSlots(game, entries);
  // A separate random stream, so that item placement does not change the numbers that systems draw.
  const random = new Random(seed, "deal");
  const requestedIds = new Set(slots.map(({ requested }) => requested));
  const rank = ({ id, mod }: CatalogueEntry): number => requestedIds.has(id) ? 2 : featured.includes(mod) ? 0 : 1;
  const shuffled = random.shuffled(entries.filter(({ isFixture }) => !isFixture));
  const kinds = interleaveByRarity(world, shuffled).sort((a, b) => rank(a) - rank(b));
  const deck = kinds.map(({ id }) => id);

  const assigned = world.resource(Rules)?.items ? assignInitialItems(random.shuffled(slots), kinds, featured) : [];
  world.insertResource(ItemRotation({
    deck,
    turns: deck.map((id) => assigned.filter(([, each]) => each === id).length),
    points: slots.map(({ point }) => point),
    wishes: slots.map(({ requested }) => requested),
    seenAt: slots.map(() => 0),
  }));
  for (const [point, id] of assigned) spawnAtItemPoint(world, world, map, point, id, 0);
}

/** Adds the kinds that the rotation lacks. They have had no turn yet, so they spawn next. */
export function addToRotation(world: GameContext["world"], entries: readonly CatalogueEntry[]): void {
  const rotation = world.resource(ItemRotation)!;
  const fresh = entries.filter(({ id, isFixture }) => !isFixture && !rotation.deck.includes(id)).map(({ id }) => id);
  world.insertResource(
    ItemRotation({
      ...rotation,
      deck: [...rotation.deck, ...fresh],
      turns: [...rotation.turns, ...fresh.map(() => 0)],
    }),
  );
}

/** Spawns an item at one of the map's item points, if its mod is running. Over a pit it gets no body, and hovers. */
export function spawnAtItemPoint(
  world: WorldView,
  commands: Commands,
  map: GameMap,
  point: number,
  id: string,
  tick: number,
): void {
  const definition = definitionOf(world, id);
  if (definition === undefined) return;
  const { x, y } = map.items[point];
  const item = commands.spawn(Transform({ x, y }), newItem(world, id, definition), AtItemPoint({ point, since: tick }));
  if (map.terrain.groundBelow(x, y) === null) commands.entity(item).tryRemove(Body);
}

/**
 * The relative wait between a kind's turns. Environmental weapons wait twice as long, because a map full of them leaves
 * nothing to fight with.
 */
export function rarityOf(world: WorldView, id: string): number {
  return world.get(definitionOf(world, id) ?? null, Weapon)?.environmental ? 2 : 1;
}

/** Reorders the kinds so that the rare ones are spread evenly among the others. */
function interleaveByRarity(world: WorldView, kinds: readonly CatalogueEntry[]): CatalogueEntry[] {
  const seen = new Map<number, number>();
  return kinds.map((kind) => {
    const rarity = rarityOf(world, kind.id);
    const count = (seen.get(rarity) ?? 0) + 1;
    seen.set(rarity, count);
    return { kind, due: count * rarity };
  }).sort((a, b) => a.due - b.due).map(({ kind }) => kind);
}

/** Places the fixtures, and returns the remaining item points as slots for items. */
function placeFixturesAndListSlots(game: GameContext, entries: readonly CatalogueEntry[]): ItemSlot[] {
  const lookUp = createNameLookup(entries);
  const unknown = new Set<string>();
  const slots = game.map.items.flatMap((item, point) => {
    const entry = item.name === null ? undefined : lookUp(item.name);
    if (item.name !== null && !entry) unknown.add(item.name);
    if (!entry?.isFixture) return { point, requested: entry?.id ?? "" };
    placeFixture(game, entry, item);
    return [];
  });
  for (const name of [...unknown].slice(0, MAX_UNKNOWN_NAMES)) {
    game.warn(`The map asks for the item ${quote(name)}, which no enabled mod has, so any item may take its place.`);
  }
  return slots;
}

function placeFixture({ world, map }: GameContext, { definition }: CatalogueEntry, { x, y }: ItemPoint): void {
  const place = world.get(definition, FixtureKind)?.place;
  const ground = map.terrain.groundBelow(x, y) ?? Infinity;
  const at = { x, y: ground - y <= MAX_FIXTURE_DROP ? ground : y };
  // Run as a command, so that a definition that a mod has broken gives a warning instead of throwing.
  if (place) world.run(({ commands }) => commands.runSystem(place, { at }));
}

/**
 * Pairs item points with item ids. `kinds` is in rotation order, so the featured kinds that the map does not name come
 * first.
 */
function assignInitialItems(
  slots: readonly ItemSlot[],
  kinds: readonly CatalogueEntry[],
  featured: readonly string[],
): [number, string][] {
  const free = slots.filter(({ requested }) => requested === "");
  const named = slots.filter(({ requested }) => requested !== "");
  const featuredIds = new Set(kinds.filter(({ mod }) => featured.includes(mod)).map(({ id }) => id));
  const unplaced = [...featuredIds].filter((id) => !named.some(({ requested }) => requested === id)).length;

  // If there are too few free points for the featured kinds, use named ones, starting with repeats of a name.
  const firsts = new Map(named.map((slot) => [slot.requested, slot]));
  const repeats = named.filter((slot) => firsts.get(slot.requested) !== slot);
  const spare = [...repeats, ...[...firsts.values()].filter(({ requested }) => !featuredIds.has(requested))];
  const open = [...free, ...spare.slice(0, Math.max(0, unplaced - free.length))];

  const assignment = new Map(named.map(({ point, requested }) => [point, requested]));
  if (kinds.length > 0) open.forEach(({ point }, turn) => assignment.set(point, kinds[turn % kinds.length].id));
  return [...assignment].sort(([a], [b]) => a - b);
}

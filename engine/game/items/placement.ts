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

/** The state of the deal. `deck` and `turns` are by kind of item, and the other lists by place. */
export const ItemRotation = defineResource({
  id: "01MA8GGWT6H7P9NAXQAR0JAH99",
  name: "Stock",
  fields: {
    /** Ids, in the order in which they take turns. */
    deck: field.list(field.string()),
    turns: field.list(field.f64()),
    /** The indices of the map's item points that get items. */
    points: field.list(field.f64()),
    /** The id that the map asks for, or "". */
    wishes: field.list(field.string()),
    /** The tick at which the place was last seen with its item. */
    seenAt: field.list(field.f64()),
  },
});

interface ItemSlot {
  readonly point: number;
  readonly requested: string;
}

const MAX_FIXTURE_DROP = 64;
const MAX_UNKNOWN_NAMES = 16;

/** Places the map's fixtures, and deals the first items. `featured` mods are sure of a place. */
export function placeInitialItems(
  game: GameContext,
  entries: readonly CatalogueEntry[],
  featured: readonly string[],
  seed: number,
): void {
  const { world, map } = game;
  const slots = placeFixturesAndListSlots(game, entries);
  // A source of its own keeps the deal from shifting the numbers that systems draw.
  const random = new Random(seed, "deal");
  const requestedIds = new Set(slots.map(({ requested: wish }) => wish));
  const rank = ({ id, mod }: CatalogueEntry): number => requestedIds.has(id) ? 2 : featured.includes(mod) ? 0 : 1;
  const shuffled = random.shuffled(entries.filter(({ isFixture }) => !isFixture));
  const kinds = interleaveByRarity(world, shuffled).sort((a, b) => rank(a) - rank(b));
  const deck = kinds.map(({ id }) => id);

  const assigned = world.resource(Rules)?.items ? assignInitialItems(random.shuffled(slots), kinds, featured) : [];
  world.insertResource(ItemRotation({
    deck,
    turns: deck.map((id) => assigned.filter(([, each]) => each === id).length),
    points: slots.map(({ point }) => point),
    wishes: slots.map(({ requested: wish }) => wish),
    seenAt: slots.map(() => 0),
  }));
  for (const [point, id] of assigned) spawnAtItemPoint(world, world, map, point, id, 0);
}

/** Adds the kinds that the deck lacks. Having had no turn, they come next. */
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

/** Spawns an item at one of the map's item points, if its mod is running. Over a pit it hovers. */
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

/** How long a kind waits between turns. A map full of weapons that sweep the screen leaves nothing to fight with. */
export function rarityOf(world: WorldView, id: string): number {
  return world.get(definitionOf(world, id) ?? null, Weapon)?.environmental ? 2 : 1;
}

/** Spaces the rare kinds out among the others. */
function interleaveByRarity(world: WorldView, kinds: readonly CatalogueEntry[]): CatalogueEntry[] {
  const seen = new Map<number, number>();
  return kinds.map((kind) => {
    const rarity = rarityOf(world, kind.id);
    const count = (seen.get(rarity) ?? 0) + 1;
    seen.set(rarity, count);
    return { kind, due: count * rarity };
  }).sort((a, b) => a.due - b.due).map(({ kind }) => kind);
}

/** Places the fixtures, and returns the points that are left for items. */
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
  // Queued, so that a definition that a mod has broken is a warning.
  if (place) world.run(({ commands }) => commands.runSystem(place, { at }));
}

/** Pairs points with ids. `kinds` is in deck order, so the featured ones that the map does not name come first. */
function assignInitialItems(
  slots: readonly ItemSlot[],
  kinds: readonly CatalogueEntry[],
  featured: readonly string[],
): [number, string][] {
  const free = slots.filter(({ requested: wish }) => wish === "");
  const named = slots.filter(({ requested: wish }) => wish !== "");
  const featuredIds = new Set(kinds.filter(({ mod }) => featured.includes(mod)).map(({ id }) => id));
  const unplaced = [...featuredIds].filter((id) => !named.some(({ requested: wish }) => wish === id)).length;

  // Where free points are too few, named ones give way: first those whose item is also named elsewhere.
  const firsts = new Map(named.map((slot) => [slot.requested, slot]));
  const repeats = named.filter((slot) => firsts.get(slot.requested) !== slot);
  const spare = [...repeats, ...[...firsts.values()].filter(({ requested: wish }) => !featuredIds.has(wish))];
  const open = [...free, ...spare.slice(0, Math.max(0, unplaced - free.length))];

  const assignment = new Map(named.map(({ point, requested: wish }) => [point, wish]));
  if (kinds.length > 0) open.forEach(({ point }, turn) => assignment.set(point, kinds[turn % kinds.length].id));
  return [...assignment].sort(([a], [b]) => a - b);
}

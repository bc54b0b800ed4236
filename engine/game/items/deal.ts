import { type Commands, defineResource, field, type WorldView } from "../../ecs/mod.ts";
import type { GameMap, ItemPoint } from "../../map/mod.ts";
import { Random } from "../../math/random.ts";
import { Body, Transform } from "../../physics/components.ts";
import { quote } from "../../text/mod.ts";
import type { Arena } from "../arena.ts";
import { Rules } from "../round/components.ts";
import { claimsOf, definitionOf, type Entry } from "./catalogue.ts";
import { FixtureKind, Stocked, Weapon } from "./components.ts";
import { newItem } from "./loose_items.ts";

/** The state of the deal. `deck` and `turns` are by kind of item, and the other lists by place. */
export const Stock = defineResource({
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

interface Place {
  readonly point: number;
  readonly wish: string;
}

const FIXTURE_DROP = 64;
const MAX_UNKNOWN_NAMES = 16;

/** Places the map's fixtures, and deals the first items. `featured` mods are sure of a place. */
export function openDeal(arena: Arena, entries: readonly Entry[], featured: readonly string[], seed: number): void {
  const { world, map } = arena;
  const places = readPlaces(arena, entries);
  // A source of its own keeps the deal from shifting the numbers that systems draw.
  const random = new Random(seed, "deal");
  const wished = new Set(places.map(({ wish }) => wish));
  const rank = ({ id, mod }: Entry): number => wished.has(id) ? 2 : featured.includes(mod) ? 0 : 1;
  const shuffled = random.shuffled(entries.filter(({ isFixture }) => !isFixture));
  const kinds = mixed(world, shuffled).sort((a, b) => rank(a) - rank(b));
  const deck = kinds.map(({ id }) => id);

  const dealt = world.resource(Rules)?.items ? firstDeal(random.shuffled(places), kinds, featured) : [];
  world.insertResource(Stock({
    deck,
    turns: deck.map((id) => dealt.filter(([, each]) => each === id).length),
    points: places.map(({ point }) => point),
    wishes: places.map(({ wish }) => wish),
    seenAt: places.map(() => 0),
  }));
  for (const [point, id] of dealt) stockPoint(world, world, map, point, id, 0);
}

/** Adds the kinds that the deck lacks. Having had no turn, they come next. */
export function joinDeal(world: Arena["world"], entries: readonly Entry[]): void {
  const stock = world.resource(Stock)!;
  const fresh = entries.filter(({ id, isFixture }) => !isFixture && !stock.deck.includes(id)).map(({ id }) => id);
  world.insertResource(
    Stock({ ...stock, deck: [...stock.deck, ...fresh], turns: [...stock.turns, ...fresh.map(() => 0)] }),
  );
}

/** Spawns an item at one of the map's item points, if its mod is running. Over a pit it hovers. */
export function stockPoint(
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
  const item = commands.spawn(Transform({ x, y }), newItem(world, id, definition), Stocked({ point, since: tick }));
  if (map.terrain.groundBelow(x, y) === null) commands.entity(item).tryRemove(Body);
}

/** How long a kind waits between turns. A map full of weapons that sweep the screen leaves nothing to fight with. */
export function rarityOf(world: WorldView, id: string): number {
  return world.get(definitionOf(world, id) ?? null, Weapon)?.environmental ? 2 : 1;
}

/** Spaces the rare kinds out among the others. */
function mixed(world: WorldView, kinds: readonly Entry[]): Entry[] {
  const seen = new Map<number, number>();
  return kinds.map((kind) => {
    const rarity = rarityOf(world, kind.id);
    const count = (seen.get(rarity) ?? 0) + 1;
    seen.set(rarity, count);
    return { kind, due: count * rarity };
  }).sort((a, b) => a.due - b.due).map(({ kind }) => kind);
}

/** Places the fixtures, and returns the points that are left for items. */
function readPlaces(arena: Arena, entries: readonly Entry[]): Place[] {
  const claimant = claimsOf(entries);
  const unknown = new Set<string>();
  const places = arena.map.items.flatMap((item, point) => {
    const entry = item.name === null ? undefined : claimant(item.name);
    if (item.name !== null && !entry) unknown.add(item.name);
    if (!entry?.isFixture) return { point, wish: entry?.id ?? "" };
    placeFixture(arena, entry, item);
    return [];
  });
  for (const name of [...unknown].slice(0, MAX_UNKNOWN_NAMES)) {
    arena.warn(`The map asks for the item ${quote(name)}, which no enabled mod has, so any item may take its place.`);
  }
  return places;
}

function placeFixture({ world, map }: Arena, { definition }: Entry, { x, y }: ItemPoint): void {
  const place = world.get(definition, FixtureKind)?.place;
  const ground = map.terrain.groundBelow(x, y) ?? Infinity;
  const at = { x, y: ground - y <= FIXTURE_DROP ? ground : y };
  // Queued, so that a definition that a mod has broken is a warning.
  if (place) world.run(({ commands }) => commands.runSystem(place, { at }));
}

/** Pairs points with ids. `kinds` is in deck order, so the featured ones that the map does not name come first. */
function firstDeal(places: readonly Place[], kinds: readonly Entry[], featured: readonly string[]): [number, string][] {
  const free = places.filter(({ wish }) => wish === "");
  const named = places.filter(({ wish }) => wish !== "");
  const guests = new Set(kinds.filter(({ mod }) => featured.includes(mod)).map(({ id }) => id));
  const homeless = [...guests].filter((id) => !named.some(({ wish }) => wish === id)).length;

  // Where free points are too few, named ones give way: first those whose item is also named elsewhere.
  const firsts = new Map(named.map((place) => [place.wish, place]));
  const repeats = named.filter((place) => firsts.get(place.wish) !== place);
  const spare = [...repeats, ...[...firsts.values()].filter(({ wish }) => !guests.has(wish))];
  const open = [...free, ...spare.slice(0, Math.max(0, homeless - free.length))];

  const deal = new Map(named.map(({ point, wish }) => [point, wish]));
  if (kinds.length > 0) open.forEach(({ point }, turn) => deal.set(point, kinds[turn % kinds.length].id));
  return [...deal].sort(([a], [b]) => a - b);
}

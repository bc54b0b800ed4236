/**
 * The system that refills empty item points, gives every kind of item a turn, and clears away surplus dropped items.
 */
import { type Author, type Core, coreOf } from "../../ecs/internal.ts";
import { type Entity, type Query, query, read, withAll, without, type WorldView, write } from "../../ecs/mod.ts";
import { Vec2 } from "../../math/mod.ts";
import { Transform } from "../../physics/components.ts";
import type { ParticlesEffect } from "../../protocol/frame.ts";
import type { GameContext } from "../game_context.ts";
import { Lifetime } from "../combat/components.ts";
import { authorOf } from "../fair_share.ts";
import { Alive, Seat } from "../fish/components.ts";
import { Rules } from "../round/components.ts";
import { ticksIn } from "../ticks.ts";
import { definitionOf } from "./catalogue.ts";
import { AtItemPoint, HeldBy, ItemTimers, Weapon } from "./components.ts";
import { ItemRotation, rarityOf, spawnAtItemPoint } from "./placement.ts";
import { FADING_AWAY } from "./loose_items.ts";

const PERIOD = ticksIn(0.5);
/** An item that lies untouched for this long is replaced, if another kind has had no turn. */
const MAX_UNTOUCHED_TICKS = ticksIn(20);
/** An item is not replaced while a fish is within this many pixels of it. */
const NEARBY = 160;
/** While more than `count` dropped items lie about, the oldest is removed once it has lain for `ticks`. */
const DROPPED_LIMIT = { count: 6, ticks: ticksIn(10) };
const DROPPED = [read(ItemTimers), without(AtItemPoint, HeldBy, Lifetime)] as const;

const BUBBLES = { kind: "particles", shape: "bubble", count: 10, color: 0xffffff, size: 8, speed: 70 } as const;

export function installRestock({ world, map, effects }: GameContext): void {
  const core = coreOf(world);
  const bubblesAt = ({ x, y }: Vec2): ParticlesEffect => ({
    ...BUBBLES,
    x,
    y,
    direction: 0,
    spread: 2 * Math.PI,
    gravity: -120,
    seconds: 0.7,
  });

  world.addSystem({
    name: "game/restock",
    stage: "last",
    runIf: ({ time, world }) => time.tick % PERIOD === 0 && world.resource(Rules)?.items === true,
    queries: {
      stocked: query(read(AtItemPoint), read(Transform)),
      dropped: query(...DROPPED),
      fish: query(read(Transform), withAll(Seat, Alive)),
    },
    resources: { rotation: write(ItemRotation), rules: read(Rules) },
    run({ stocked, dropped, fish, rotation, rules, world, commands, time: { tick } }): void {
      const { deck, wishes } = rotation;
      const turns = [...rotation.turns];
      const running = deck.flatMap((id, kind) => definitionOf(world, id) === undefined ? [] : kind);
      const waiting = (): boolean => running.some((kind) => turns[kind] === 0);
      const due = (kind: number): number => turns[kind] * rarityOf(world, deck[kind]);
      const present = new Map<number, { item: Entity; since: number; at: Vec2 }>();
      stocked.each(({ point, since }, { x, y }, item) => present.set(point, { item, since, at: { x, y } }));
      let swapped = false;

      rotation.seenAt = rotation.points.map((point, slot) => {
        const there = present.get(point);
        if (!map.items[point] || running.length === 0) return tick;
        if (there) {
          if (swapped || tick - there.since < MAX_UNTOUCHED_TICKS || !waiting()) return tick;
          if ([...fish].some(([at]) => Vec2.distance(at, there.at) < NEARBY)) return tick;
          swapped = true;
          commands.entity(there.item).tryDespawn();
        } else if (tick - rotation.seenAt[slot] < ticksIn(rules.restockSeconds)) return rotation.seenAt[slot];

        const kind = !waiting() && isRestockedInPlace(world, wishes[slot])
          ? deck.indexOf(wishes[slot])
          : running.reduce((best, each) => due(each) < due(best) ? each : best);
        turns[kind] = (turns[kind] ?? 0) + 1;
        spawnAtItemPoint(world, commands, map, point, deck[kind], tick);
        effects.push(bubblesAt(map.items[point]));
        return tick;
      });
      rotation.turns = turns;

      if (dropped.count() <= DROPPED_LIMIT.count) return;
      for (const item of surplusItems(core, dropped, tick)) commands.entity(item).tryInsert(FADING_AWAY);
    },
  });
}

/** The items to clear away now. Those that each mod spawned are counted apart, so that they never remove the others. */
function surplusItems(core: Core, dropped: Query<typeof DROPPED>, tick: number): Entity[] {
  const groups = new Map<Author, { count: number; oldest?: Entity; since: number }>();
  dropped.each(({ droppedAt }, item) => {
    const author = authorOf(core, item);
    let group = groups.get(author);
    if (!group) groups.set(author, group = { count: 0, since: tick - DROPPED_LIMIT.ticks });
    group.count++;
    if (droppedAt >= 0 && droppedAt < group.since) [group.oldest, group.since] = [item, droppedAt];
  });
  return [...groups.values()].flatMap(({ count, oldest }) => count > DROPPED_LIMIT.count && oldest || []);
}

/** A point that names a held weapon gets it again. One that names an environmental weapon gets the next kind due. */
function isRestockedInPlace(world: WorldView, requested: string): boolean {
  const definition = definitionOf(world, requested);
  return definition !== undefined && !world.get(definition, Weapon)?.environmental;
}

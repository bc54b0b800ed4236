import { type Entity, exists, has, optional, query, read, withAll, without, write } from "../../ecs/mod.ts";
import type { Vec2 } from "../../math/vec2.ts";
import { GlobalTransform, Transform, Velocity } from "../../physics/components.ts";
import type { Arena } from "../arena.ts";
import { Agility, Alive, Bot, Fish, Pad, Seat, Shield, Steered } from "../fish/components.ts";
import { Gait, stateOf } from "../fish/gait.ts";
import { Furnished, HeldBy, Holding, Item, Launcher } from "../items/components.ts";
import { BotGoal, Round } from "../round/components.ts";
import { armsOf } from "./arms.ts";
import { decide } from "./brain.ts";
import { chartOf } from "./charts.ts";
import { Dangers, SUSPECTS } from "./dangers.ts";
import type { Spring } from "./manoeuvre.ts";
import { freshMind, type Mind } from "./mind.ts";
import type { Navigation } from "./navigation.ts";
import type { Rival } from "./situation.ts";
import { SKILLS, wearied } from "./skill.ts";

/** What the bots remember. It is the system's local state, so snapshots cover it and mods cannot reach it. */
interface Memory {
  /** The pads as they stood when the first bot began to play. */
  springs: Spring[] | null;
  /** By seat. A dead fish has none. */
  minds: (Mind | null)[];
  /** How long the number of living fish has stayed the same. */
  quietTicks: number;
  living: number;
}

const MOST_SPRINGS = 32;
const MOST_LOOT = 64;
const MOST_ZONES = 16;

/** Has each fish that is marked `Bot` press its own buttons. Nothing else sets a bot apart from a player. */
export function installBots({ world, map: { terrain } }: Arena): void {
  const dangers = new Dangers(terrain);
  /** The chart, and the list of pads that it was last fetched for. Restoring a snapshot makes a new list. */
  let charted: { springs: Spring[]; navigation: Navigation } | undefined;

  world.addSystem({
    name: "game/bots",
    stage: "first",
    after: "game/input",
    before: "game/controls",
    runIf: exists(Bot),
    queries: {
      bots: query(write(Pad), read(Bot), read(Seat), read(Fish), read(Gait), read(Agility)),
      living: query(read(Transform), read(Velocity), has(Shield), optional(read(Holding)), withAll(Seat, Alive)),
      loose: query(read(Transform), read(Item), withAll(Furnished), without(HeldBy)),
      puppets: query(read(Steered), read(GlobalTransform), without(Seat)),
      launchers: query(read(Launcher), read(GlobalTransform)),
      goals: query(read(BotGoal), read(GlobalTransform)),
      suspects: SUSPECTS,
    },
    local: (): Memory => ({ springs: null, minds: [], quietTicks: 0, living: 0 }),
    run({ bots, living, loose, puppets, launchers, goals, suspects, world, random, local }): void {
      if (world.resource(Round)?.phase === "countdown") return;
      local.springs ??= [...launchers].slice(0, MOST_SPRINGS).map(([{ speed }, { x, y }]) => (
        { x, y: terrain.groundBelow(x, y) ?? y, speed }
      ));
      const { springs } = local;
      if (charted?.springs !== springs) charted = { springs, navigation: chartOf({ terrain, springs }) };
      const { navigation } = charted;

      const everyone: Rival[] = [];
      living.each(({ x, y }, velocity, shielded, holding, entity) => {
        const arms = holding ? armsOf(world, holding.entities[0]) : null;
        everyone.push({ entity, x, y, vx: velocity.x, vy: velocity.y, shielded, arms });
      });
      local.quietTicks = everyone.length === local.living ? local.quietTicks + 1 : 0;
      local.living = everyone.length;
      let steered: Map<Entity | null, Vec2> | undefined;
      puppets.each(({ by, locks }, { x, y }) => locks && (steered ??= new Map()).set(by, { x, y }));
      const loot = once(() => {
        const found: Vec2[] = [];
        loose.each(({ x, y }, { ammo }) => ammo !== 0 && found.length < MOST_LOOT && found.push({ x, y }));
        return found;
      });
      const zones = once(() => [...goals].slice(0, MOST_ZONES).map(([{ radius }, { x, y }]) => ({ x, y, radius })));

      bots.each((pad, { skill }, { index }, fish, gait, agility, entity) => {
        const self = everyone.find((each) => each.entity === entity);
        const mind = local.minds[index] = self ? local.minds[index] ?? freshMind(index, self.x) : null;
        pad.buttons = !self || !mind ? 0 : decide(mind, {
          navigation,
          random,
          skill: wearied(SKILLS[skill], local.quietTicks),
          fish: stateOf(self, { x: self.vx, y: self.vy }, fish, gait),
          agility: { run: agility.run, jump: agility.jump, gravity: agility.gravity },
          arms: self.arms,
          rivals: everyone.filter((other) => other !== self),
          puppet: steered?.get(entity) ?? null,
          loot,
          zones,
          threats: once(() => dangers.threatsTo(entity, self, suspects, world)),
        });
      });
    },
  });
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => made ??= make();
}

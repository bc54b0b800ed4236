/** The system that runs the bots: it gathers what each one can see, and writes the buttons that it chooses. */
import { coreOf } from "../../ecs/internal.ts";
import { type Entity, exists, has, optional, query, read, withAll, without, write } from "../../ecs/mod.ts";
import type { Vec2 } from "../../math/vec2.ts";
import { GlobalTransform, Transform, Velocity } from "../../physics/components.ts";
import type { GameContext } from "../game_context.ts";
import { takeEntitiesFairly } from "../fair_share.ts";
import { Agility, Alive, Bot, Fish, HeldButtons, Seat, Shield, Steered } from "../fish/components.ts";
import { MovementState, stateOf } from "../fish/movement_state.ts";
import { GAME_FUEL } from "../fuel_costs.ts";
import { DefinedBy, HeldBy, Holding, Item, Launcher } from "../items/components.ts";
import { BotGoal, Round } from "../round/components.ts";
import { weaponInfoOf } from "./weapon_info.ts";
import { decideButtons } from "./decide.ts";
import { navigationGraphOf } from "./graph_cache.ts";
import { THREAT_CANDIDATES, ThreatFinder } from "./threat_finder.ts";
import type { LaunchPad } from "./manoeuvre.ts";
import { type BotState, createBotState } from "./bot_state.ts";
import type { NavigationGraph } from "./navigation_graph.ts";
import type { Rival } from "./situation.ts";
import { decayedSkill, SKILLS } from "./skill.ts";

/** The state of all bots. It is the system's local state, so snapshots cover it and mods cannot reach it. */
interface BotsState {
  /** The launch pads as they were when the first bot began to play. */
  pads: LaunchPad[] | null;
  /** Indexed by seat. A dead fish has null. */
  states: (BotState | null)[];
  /** How long the number of living fish has stayed the same. */
  quietTicks: number;
  living: number;
}

/** Mods share each of these limits fairly. */
const MAX_LAUNCH_PADS = 32;
const MAX_PICKUPS = 64;
const MAX_ZONES = 16;

/** Adds the system. A bot differs from a player only in what writes its `HeldButtons`. */
export function installBots({ world, map: { terrain } }: GameContext): void {
  const core = coreOf(world);
  const threatFinder = new ThreatFinder(core, terrain);
  /** The navigation graph, and the list of pads that it was fetched for. Restoring a snapshot makes a new list. */
  let cached: { pads: LaunchPad[]; graph: NavigationGraph } | undefined;

  world.addSystem({
    name: "game/bots",
    stage: "first",
    after: "game/input",
    before: "game/controls",
    runIf: exists(Bot),
    queries: {
      bots: query(write(HeldButtons), read(Bot), read(Seat), read(Fish), read(MovementState), read(Agility)),
      living: query(read(Transform), read(Velocity), has(Shield), optional(read(Holding)), withAll(Seat, Alive)),
      loose: query(read(Item), withAll(Transform, DefinedBy), without(HeldBy)),
      steerables: query(read(Steered), read(GlobalTransform), without(Seat)),
      launchers: query(withAll(Launcher, GlobalTransform)),
      goals: query(withAll(BotGoal, GlobalTransform)),
      candidates: THREAT_CANDIDATES,
    },
    local: (): BotsState => ({ pads: null, states: [], quietTicks: 0, living: 0 }),
    run(
      { bots, living, loose, steerables, launchers, goals, candidates, world, random, local },
    ): void {
      if (world.resource(Round)?.phase === "countdown") return;
      threatFinder.startTick();
      local.pads ??= takeEntitiesFairly(core, entitiesOf(launchers), MAX_LAUNCH_PADS).map((entity) => {
        const { x, y } = world.get(entity, GlobalTransform)!;
        return { x, y: terrain.groundBelow(x, y) ?? y, speed: world.get(entity, Launcher)!.speed };
      });
      const { pads } = local;
      if (cached?.pads !== pads) cached = { pads, graph: navigationGraphOf({ terrain, pads }) };
      const { graph } = cached;

      const everyone: Rival[] = [];
      living.each(({ x, y }, velocity, shielded, holding, entity) => {
        const weapon = holding ? weaponInfoOf(world, holding.entities[0]) : null;
        everyone.push({ entity, x, y, vx: velocity.x, vy: velocity.y, shielded, weapon });
      });
      local.quietTicks = everyone.length === local.living ? local.quietTicks + 1 : 0;
      local.living = everyone.length;
      let steeredPositions: Map<Entity | null, Vec2> | undefined;
      steerables.each(({ by, locks }, { x, y }) => locks && (steeredPositions ??= new Map()).set(by, { x, y }));
      const pickups = once(() => {
        const found: Entity[] = [];
        loose.each(({ ammo }, item) => ammo !== 0 && found.push(item));
        return takeEntitiesFairly(core, found, MAX_PICKUPS).map((item): Vec2 => world.get(item, Transform)!);
      });
      const zones = once(() =>
        takeEntitiesFairly(core, entitiesOf(goals), MAX_ZONES).map((goal) => {
          core.chargeFor(goal, GAME_FUEL.plannedGoal);
          const { x, y } = world.get(goal, GlobalTransform)!;
          return { x, y, radius: world.get(goal, BotGoal)!.radius };
        })
      );

      bots.each((input, { skill }, { index }, fish, movement, agility, entity) => {
        const self = everyone.find((each) => each.entity === entity);
        const bot = local.states[index] = self ? local.states[index] ?? createBotState(index, self.x) : null;
        input.buttons = !self || !bot ? 0 : decideButtons(bot, {
          graph,
          random,
          skill: decayedSkill(SKILLS[skill], local.quietTicks),
          fish: stateOf(self, { x: self.vx, y: self.vy }, fish, movement),
          agility: { run: agility.run, jump: agility.jump, gravity: agility.gravity },
          weapon: self.weapon,
          rivals: everyone.filter((other) => other !== self),
          steered: steeredPositions?.get(entity) ?? null,
          pickups,
          zones,
          threats: once(() => threatFinder.threatsTo(entity, self, candidates, world)),
        });
      });
    },
  });
}

function entitiesOf(matches: { each(callback: (entity: Entity) => void): void }): Entity[] {
  const entities: Entity[] = [];
  matches.each((entity) => entities.push(entity));
  return entities;
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => made ??= make();
}

/** What one bot can see in one tick: the input to all of its decisions. */
import type { Entity } from "../../ecs/mod.ts";
import type { Random } from "../../math/random.ts";
import type { Vec2 } from "../../math/vec2.ts";
import type { FishAgility, FishState } from "../fish/movement.ts";
import type { WeaponInfo } from "./weapon_info.ts";
import type { NavigationGraph } from "./navigation_graph.ts";
import type { SkillProfile } from "./skill.ts";
import type { Threat } from "./threat.ts";

/** Another living fish. */
export interface Rival extends Vec2 {
  readonly entity: Entity;
  readonly vx: number;
  readonly vy: number;
  readonly shielded: boolean;
  readonly weapon: WeaponInfo | null;
}

/** The circle around an entity with `BotGoal`. */
export interface GoalZone extends Vec2 {
  readonly radius: number;
}

/** The methods are expensive, so a bot calls them only when it needs their result. */
export interface BotSituation {
  readonly graph: NavigationGraph;
  readonly random: Random;
  readonly skill: SkillProfile;
  readonly fish: FishState;
  readonly agility: FishAgility;
  readonly weapon: WeaponInfo | null;
  readonly rivals: readonly Rival[];
  /** The position of the entity that the bot is steering instead of its fish, if any. */
  readonly steered: Vec2 | null;
  /** The positions of loose weapons that are not empty. */
  pickups(): readonly Vec2[];
  /** Where a game mode wants bots to stand. */
  zones(): readonly GoalZone[];
  /** The nearest things that could kill this fish. */
  threats(): readonly Threat[];
}

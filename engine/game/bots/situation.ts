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

/** A circle on the map. */
export interface GoalZone extends Vec2 {
  readonly radius: number;
}

/** What one bot can see in one tick. The functions are dear, and are called only when it stops to think. */
export interface BotSituation {
  readonly graph: NavigationGraph;
  readonly random: Random;
  readonly skill: SkillProfile;
  readonly fish: FishState;
  readonly agility: FishAgility;
  readonly weapon: WeaponInfo | null;
  readonly rivals: readonly Rival[];
  /** What the bot is steering in place of its fish. */
  readonly steered: Vec2 | null;
  /** Loose weapons that are not empty. */
  pickups(): readonly Vec2[];
  /** Where a game mode says that it pays to stand. */
  zones(): readonly GoalZone[];
  /** The nearest things that could kill this fish. */
  threats(): readonly Threat[];
}

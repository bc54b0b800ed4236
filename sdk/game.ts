/**
 * The SDK's exports from the game: components, events and resources for combat, fish, items, rounds, effects and
 * widgets.
 */
export {
  End,
  Explosion,
  Explosive,
  Hazard,
  Hit,
  Lifetime,
  Projectile,
  Strike,
} from "../engine/game/combat/components.ts";
export {
  Agility,
  Alive,
  Controls,
  Fish,
  PlayerKilled,
  PlayerRespawned,
  Shield,
  Steered,
} from "../engine/game/fish/components.ts";
export { BotHints, HeldBy, Holding, Item, ItemKind, Launcher, Weapon } from "../engine/game/items/components.ts";
export { BotGoal, EndRound, Round, RoundEnded, Rules } from "../engine/game/round/components.ts";
export type { GameServices, MapInfo } from "../engine/game/services.ts";
export { Animation, Emitter, Particles, Shake, Sound, Sprite } from "../engine/game/presentation/components.ts";
export {
  OnScreen,
  type Press,
  Pressed,
  UiBar,
  UiButton,
  UiColumn,
  UiImage,
  UiRow,
  UiText,
} from "../engine/game/widgets/components.ts";
export type { EnvironmentalWeapon, FireContext, Fixture, HeldWeapon, SummonContext } from "./item_definitions.ts";

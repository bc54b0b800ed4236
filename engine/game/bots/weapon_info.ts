import type { Entity, WorldView } from "../../ecs/mod.ts";
import { type BOT_USES, BotHints, DefinedBy, Item, Weapon } from "../items/components.ts";

/** All that a bot knows of a weapon: the hints and figures of its definition. */
export interface WeaponInfo {
  readonly use: (typeof BOT_USES)[number];
  readonly range: number;
  readonly minRange: number;
  readonly recoil: number;
  readonly automatic: boolean;
  /** -1 is unlimited. */
  readonly ammo: number;
}

/** An item that is no weapon, or gives no hints, counts as empty. */
export function weaponInfoOf(world: WorldView, item: Entity): WeaponInfo {
  const definition = world.get(item, DefinedBy)?.definition ?? null;
  const hints = world.get(definition, BotHints);
  const weapon = world.get(definition, Weapon);
  return {
    use: hints?.use ?? "shoot",
    range: hints?.range ?? 0,
    minRange: hints?.minRange ?? 0,
    recoil: weapon?.recoil ?? 0,
    automatic: weapon?.automatic ?? false,
    ammo: hints && weapon ? world.get(item, Item)?.ammo ?? 0 : 0,
  };
}

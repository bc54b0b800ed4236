/** Reads what a bot needs to know about a weapon from the item and its definition. */
import type { Entity, WorldView } from "../../ecs/mod.ts";
import { type BOT_USES, BotHints, DefinedBy, Item, Weapon } from "../items/components.ts";

export interface WeaponInfo {
  readonly use: (typeof BOT_USES)[number];
  readonly range: number;
  readonly minRange: number;
  readonly recoil: number;
  readonly automatic: boolean;
  /** -1 is unlimited. */
  readonly ammo: number;
}

/** An item that is not a weapon, or has no `BotHints`, is reported as having no ammunition. */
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

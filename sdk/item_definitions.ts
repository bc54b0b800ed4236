import type { Context, NoFields, Waiting } from "../engine/ecs/mod.ts";
import type { BOT_USES, FixtureSite, WeaponUse } from "../engine/game/items/components.ts";
import type { GameServices } from "../engine/game/services.ts";
import type { Vec2 } from "../engine/math/mod.ts";

/** What `summon` is given. */
export type SummonContext<Q = NoFields, R = NoFields> =
  & Context<GameServices, Q, R>
  & Pick<WeaponUse, "owner" | "at" | "facing">;

/** What `fire` is given. */
export type FireContext<Q = NoFields, R = NoFields> = Context<GameServices, Q, R> & WeaponUse;

/**
 * What weapons and fixtures share.
 * @internal
 */
export interface NamedDefinition<Q, R> {
  /** Letters, digits, `-` and `_`. The id is `<mod id>/<name>`. */
  readonly name: string;
  /** Other names by which maps may ask for it. */
  readonly aliases?: readonly string[];
  /** Queries and resources for the callback's context, as in a system. */
  readonly queries?: Q;
  readonly resources?: R;
}

/**
 * What every item has. Draw it pointing right.
 * @internal
 */
export interface ItemDefinition<Q, R> extends NamedDefinition<Q, R> {
  /** The name that players see. */
  readonly title: string;
  /** The path of an image in the mod's folder. */
  readonly icon: string;
  /** What to draw in the world, if not the icon. */
  readonly image?: string;
  /** The image is a strip of this many frames. */
  readonly frames?: number;
  /** Plays the strip in a loop. */
  readonly fps?: number;
  /** Its box, and the size at which it is drawn. By default it is 32 wide. */
  readonly size?: { readonly width: number; readonly height: number };
  /** Where the hand holds it, from its centre. */
  readonly grip?: Vec2;
  /** Its speed when thrown to the right. With `killsAbove`, it is deadly until its sideways speed drops below that. */
  readonly thrown?: Partial<Vec2> & { readonly killsAbove?: number };
  /** How bots should use it, and between which distances from their target. */
  readonly bot?: { readonly use?: (typeof BOT_USES)[number]; readonly range?: number; readonly minRange?: number };
}

/** An item that works once. */
export interface EnvironmentalWeapon<Q = NoFields, R = NoFields> extends ItemDefinition<Q, R> {
  /** Runs when the item is fired. As a generator it can wait, and it goes on even if the owner dies. */
  summon(context: SummonContext<Q, R>): Waiting | void;
}

/** An item that is fired from the hand. */
export interface HeldWeapon<Q = NoFields, R = NoFields> extends ItemDefinition<Q, R> {
  /** The number of shots. By default there is no limit. */
  readonly ammo?: number;
  /** Whether the item goes with its last shot, as the last grenade does. Otherwise it stays in the hand, empty. */
  readonly consumed?: boolean;
  /** The seconds between shots. */
  readonly cooldown?: number;
  /** Whether it goes on firing while the button is held. */
  readonly automatic?: boolean;
  /** The speed at which a shot pushes the owner back. */
  readonly recoil?: number;
  /** Where shots start, from its centre. By default it is the middle of its front edge. */
  readonly muzzle?: Vec2;
  /** The radians that it turns about its grip at each shot: forwards for a blade, or back (below 0) for a kick. */
  readonly swing?: number;
  /** Runs at each shot. As a generator it can wait. */
  fire(context: FireContext<Q, R>): Waiting | void;
}

/** Something that stands wherever a map names it. */
export interface Fixture<Q = NoFields, R = NoFields> extends NamedDefinition<Q, R> {
  /** Runs once for each such place, before the first tick. As a generator it can wait, or loop all round. */
  place(context: Context<GameServices, Q, R> & FixtureSite): Waiting | void;
}

/**
 * The types of the weapon and fixture definitions that a mod passes to `addEnvironmentalWeapon`, `addHeldWeapon` and
 * `addFixture`.
 */
import type { Context, NoFields, Waiting } from "../engine/ecs/mod.ts";
import type { BOT_USES, FixtureSite, WeaponUse } from "../engine/game/items/components.ts";
import type { GameServices } from "../engine/game/services.ts";
import type { Vec2 } from "../engine/math/mod.ts";

/** The argument of `summon`: the usual context, and the `owner` fish with its position (`at`) and `facing`. */
export type SummonContext<Q = NoFields, R = NoFields> =
  & Context<GameServices, Q, R>
  & Pick<WeaponUse, "owner" | "at" | "facing">;

/** The argument of `fire`: the usual context, and the shot's `owner`, `item`, `at`, `muzzle` and `facing`. */
export type FireContext<Q = NoFields, R = NoFields> = Context<GameServices, Q, R> & WeaponUse;

/**
 * The options that weapons and fixtures share.
 * @internal
 */
export interface NamedDefinition<Q, R> {
  /** Letters, digits, `-` and `_`. The id is `<mod id>/<name>`. */
  readonly name: string;
  /** Other names that maps may use for it. */
  readonly aliases?: readonly string[];
  /** Queries for the callback's context, declared as in a system. */
  readonly queries?: Q;
  /** Resources for the callback's context, declared as in a system. */
  readonly resources?: R;
}

/**
 * The options that every item has. Draw its image pointing right.
 * @internal
 */
export interface ItemDefinition<Q, R> extends NamedDefinition<Q, R> {
  /** The name that players see. */
  readonly title: string;
  /** The path of an image in the mod's folder. */
  readonly icon: string;
  /** What to draw in the world, if not the icon. */
  readonly image?: string;
  /** The number of animation frames in the image, which is then a strip of them. */
  readonly frames?: number;
  /** Plays the frames in a loop, at this many per second. */
  readonly fps?: number;
  /** The size of its collision box and of its image, in pixels. By default it is 32 wide. */
  readonly size?: { readonly width: number; readonly height: number };
  /** Where the hand holds it, in pixels from its centre. */
  readonly grip?: Vec2;
  /**
   * Its velocity when thrown to the right, in pixels per second. With `killsAbove`, it is deadly until its horizontal
   * speed drops below that.
   */
  readonly thrown?: Partial<Vec2> & { readonly killsAbove?: number };
  /** How bots should use it, and between which distances from their target. */
  readonly bot?: { readonly use?: (typeof BOT_USES)[number]; readonly range?: number; readonly minRange?: number };
}

/** A single-use item that summons something into the arena. */
export interface EnvironmentalWeapon<Q = NoFields, R = NoFields> extends ItemDefinition<Q, R> {
  /** Runs when the item is fired. As a generator it can wait, and it continues even if the owner dies. */
  summon(context: SummonContext<Q, R>): Waiting | void;
}

/** An item that is fired from the hand. */
export interface HeldWeapon<Q = NoFields, R = NoFields> extends ItemDefinition<Q, R> {
  /** The number of shots. By default there is no limit. */
  readonly ammo?: number;
  /** Whether the item disappears with its last shot, like a grenade. Otherwise it stays in the hand, empty. */
  readonly consumed?: boolean;
  /** The seconds between shots. */
  readonly cooldown?: number;
  /** Whether it goes on firing while the button is held. */
  readonly automatic?: boolean;
  /** The speed at which a shot pushes the owner back, in pixels per second. */
  readonly recoil?: number;
  /** Where shots start, in pixels from its centre. By default it is the middle of its front edge. */
  readonly muzzle?: Vec2;
  /**
   * How far it turns about its grip at each shot, in radians: positive for a blade's swing, negative for a gun's kick.
   */
  readonly swing?: number;
  /** Runs at each shot. As a generator it can wait. */
  fire(context: FireContext<Q, R>): Waiting | void;
}

/** An object that is placed wherever a map names it, such as a spring pad. */
export interface Fixture<Q = NoFields, R = NoFields> extends NamedDefinition<Q, R> {
  /**
   * Runs once for each position in the map, before the first tick. As a generator it can wait, or loop for the whole
   * round.
   */
  place(context: Context<GameServices, Q, R> & FixtureSite): Waiting | void;
}

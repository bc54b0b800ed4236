/** Builds a frame's list of sprites from the world, and charges the mods for those that fit in it. */
import { type Author, type Core, coreOf } from "../../ecs/internal.ts";
import {
  ChildOf,
  type DataOf,
  type Entity,
  exists,
  has,
  optional,
  type Query,
  query,
  read,
  type SystemId,
  withAll,
  without,
} from "../../ecs/mod.ts";
import type { Placement } from "../../math/mod.ts";
import { GlobalTransform, Transform } from "../../physics/components.ts";
import type { SpriteView } from "../../protocol/frame.ts";
import type { GameContext } from "../game_context.ts";
import { Lifetime } from "../combat/components.ts";
import { authorOf, countByAuthor, fairShares } from "../fair_share.ts";
import { Seat } from "../fish/components.ts";
import { GAME_FUEL } from "../fuel_costs.ts";
import { InheritedValues } from "../inherited_values.ts";
import { HeldBy, Item } from "../items/components.ts";
import { clamp, clampCoordinate, MAX_ASSET_ID_LENGTH } from "../limits.ts";
import { Sprite } from "./components.ts";

type SpriteData = Readonly<DataOf<typeof Sprite>>;
type LifetimeData = Readonly<DataOf<typeof Lifetime>>;

const MAX_SPRITES = 5000;
const MAX_SIZE = 8192;
const MAX_SCALE = 256;

const ANY_SPRITE = [withAll(Sprite, GlobalTransform)] as const;
const SPRITE_TERMS = [read(Sprite), read(GlobalTransform), optional(read(Lifetime)), has(ChildOf)] as const;

/** Adds the system that charges for sprites. Returns the one-shot system that lists those to draw, back to front. */
export function installSprites({ world }: GameContext): SystemId<void, SpriteView[]> {
  const core = coreOf(world);

  world.addSystem({
    name: "game/sprite-limits",
    stage: "last",
    runIf: exists(Sprite),
    queries: { all: query(...ANY_SPRITE) },
    run({ all }): void {
      const counts = countSprites(core, all);
      for (const [author, share] of fairShares(counts, MAX_SPRITES)) {
        author.supervisor?.charge(share * GAME_FUEL.drawnSprite);
        if (share === counts.get(author)) continue;
        author.supervisor?.warnOnce(
          "sprite limit",
          `Only ${share} of its ${counts.get(author)} sprites are drawn, because a frame holds ${MAX_SPRITES} for ` +
            "all mods together. Despawn those that are no longer needed, or use Particles.",
        );
      }
    },
  });

  return world.registerSystem({
    name: "sprite views",
    queries: {
      all: query(...ANY_SPRITE),
      items: query(...SPRITE_TERMS, read(Item), optional(read(HeldBy))),
      others: query(...SPRITE_TERMS, optional(read(HeldBy)), without(Item)),
    },
    run({ all, items, others, world }): SpriteView[] {
      const fades = new InheritedValues(core, (entity) => fadeOf(world.get(entity, Lifetime)));
      const seats = new InheritedValues(
        core,
        (entity) => world.get(world.get(entity, HeldBy)?.fish ?? entity, Seat)?.index,
      );
      const room = all.count() > MAX_SPRITES ? fairShares(countSprites(core, all), MAX_SPRITES) : undefined;
      const drawn: { view: SpriteView; order: number }[] = [];

      function draw(
        sprite: SpriteData,
        at: Placement,
        lifetime: LifetimeData | undefined,
        isChild: boolean,
        holder: Entity | undefined,
        isPickup: boolean,
        id: Entity,
      ): void {
        if (drawn.length === MAX_SPRITES || room?.get(authorOf(core, id)) === 0) return;
        const seat = holder && world.get(holder, Seat)?.index;
        const view = viewOf(id, sprite, at);
        if (!view) return;
        view.alpha *= fadeOf(lifetime) ?? (isChild ? fades.above(id) : null) ?? 1;
        if (seat !== undefined) Object.assign(view, { layer: "front", role: "held", seat });
        else if (isPickup) view.role = "pickup";
        if (seat === undefined && isChild) view.seat = seats.above(id);
        drawn.push({ view, order: sprite.order });
        room?.set(authorOf(core, id), room.get(authorOf(core, id))! - 1);
      }

      // Items come first, so that a mod's other sprites cannot hide its weapons.
      items.each((sprite, at, lifetime, isChild, { ammo }, held, id) =>
        draw(sprite, at, lifetime, isChild, held?.fish, ammo !== 0, id)
      );
      others.each((sprite, at, lifetime, isChild, held, id) =>
        draw(sprite, at, lifetime, isChild, held?.fish, false, id)
      );
      return drawn.sort((a, b) => a.order - b.order || a.view.id - b.view.id).map(({ view }) => view);
    },
  });
}

function countSprites(core: Core, all: Query<typeof ANY_SPRITE>): Map<Author, number> {
  const counts = new Map<Author, number>();
  all.chunks((count, entities) => countByAuthor(core, entities, count, counts));
  return counts;
}

/** The view of a sprite on its own, or undefined if it has nothing to draw. */
function viewOf(
  id: Entity,
  sprite: SpriteData,
  at: Placement,
): { -readonly [K in keyof SpriteView]: SpriteView[K] } | undefined {
  const { image } = sprite;
  if (image === "" || image.length > MAX_ASSET_ID_LENGTH) return undefined;
  const { x, y } = Transform.transformPoint(at, { x: sprite.offsetX, y: sprite.offsetY });
  if (!Number.isFinite(x + y)) return undefined;
  const frames = Math.max(1, sprite.frames);
  return {
    id,
    image,
    x: clampCoordinate(x),
    y: clampCoordinate(y),
    rotation: at.rotation % (2 * Math.PI),
    scaleX: clamp(sprite.flipX ? -at.scaleX : at.scaleX, -MAX_SCALE, MAX_SCALE),
    scaleY: clamp(at.scaleY, -MAX_SCALE, MAX_SCALE),
    width: clamp(sprite.width, 0, MAX_SIZE),
    height: clamp(sprite.height, 0, MAX_SIZE),
    frames,
    frame: sprite.frame % frames,
    tint: sprite.tint & 0xffffff,
    alpha: clamp(sprite.alpha, 0, 1),
    layer: sprite.layer,
    role: "plain",
    seat: null,
  };
}

/** The share of its opacity that a fading entity has left, or undefined if it is not fading. */
function fadeOf(lifetime: LifetimeData | undefined): number | undefined {
  if (!lifetime) return undefined;
  const { seconds, fade, age, fadeIn } = lifetime;
  const shown = Math.min(fade > 0 ? seconds / fade : 1, fadeIn > 0 ? age / fadeIn : 1);
  return shown < 1 ? Math.max(0, shown) : undefined;
}

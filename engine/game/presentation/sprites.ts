/** Builds a frame's list of sprites from the world. */
import { ChildOf, type Entity, has, optional, query, read, type SystemId, type WorldView } from "../../ecs/mod.ts";
import { GlobalTransform, Transform } from "../../physics/components.ts";
import type { SpriteView } from "../../protocol/frame.ts";
import type { GameContext } from "../game_context.ts";
import { Lifetime } from "../combat/components.ts";
import { Seat } from "../fish/components.ts";
import { HeldBy, Item } from "../items/components.ts";
import { clamp, clampCoordinate, MAX_ASSET_ID_LENGTH } from "../limits.ts";
import { Sprite } from "./components.ts";

const MAX_SPRITES = 5000;
const MAX_SIZE = 8192;
const MAX_SCALE = 256;
/** How many levels of descendants inherit an entity's fade, or a fish's seat. */
const MAX_ANCESTOR_DEPTH = 32;

/** Registers the one-shot system that lists the sprites to draw, back to front. */
export function registerSpriteViews({ world }: GameContext): SystemId<void, SpriteView[]> {
  return world.registerSystem({
    name: "sprite views",
    queries: {
      sprites: query(read(Sprite), read(GlobalTransform), optional(read(Item)), optional(read(HeldBy)), has(ChildOf)),
      timed: query(read(Lifetime)),
    },
    run({ sprites, timed, world }): SpriteView[] {
      const fading = new Map<Entity, number>();
      timed.chunks((count, { seconds, fade, age, fadeIn }, entities) => {
        for (let i = 0; i < count; i++) {
          const shown = Math.min(fade[i] > 0 ? seconds[i] / fade[i] : 1, fadeIn[i] > 0 ? age[i] / fadeIn[i] : 1);
          if (shown < 1) fading.set(entities[i], Math.max(0, shown));
        }
      });

      const seats = new Map<Entity, number | null>();
      let drawn: { view: SpriteView; order: number }[] = [];
      sprites.each((sprite, at, item, held, isChild, id) => {
        const { image } = sprite;
        const { x, y } = Transform.transformPoint(at, { x: sprite.offsetX, y: sprite.offsetY });
        if (image === "" || image.length > MAX_ASSET_ID_LENGTH || !Number.isFinite(x + y)) return;
        const seat = held && world.get(held.fish, Seat)?.index;
        const frames = Math.max(1, sprite.frames);
        const view: SpriteView = {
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
          alpha: clamp(sprite.alpha, 0, 1) * (fading.get(id) ?? (isChild ? inheritedFade(id, fading, world) : 1)),
          layer: seat === undefined ? sprite.layer : "front",
          role: seat !== undefined ? "held" : item && item.ammo !== 0 ? "pickup" : "plain",
          seat: seat ?? (isChild ? ancestorSeatOf(id, seats, world) : null),
        };
        drawn.push({ view, order: sprite.order });
      });

      if (drawn.length > MAX_SPRITES) {
        // Keep items first, so that a flood of other sprites cannot hide the weapons.
        drawn = drawn.sort((a, b) => Number(a.view.role === "plain") - Number(b.view.role === "plain"))
          .slice(0, MAX_SPRITES);
      }
      return drawn.sort((a, b) => a.order - b.order || a.view.id - b.view.id).map(({ view }) => view);
    },
  });
}

/** The seat of the fish that an entity descends from, or that holds an item that it descends from. */
function ancestorSeatOf(child: Entity, cache: Map<Entity, number | null>, world: WorldView, depth = 0): number | null {
  const parent = world.get(child, ChildOf)?.parent;
  if (parent === undefined || depth > MAX_ANCESTOR_DEPTH) return null;
  let seat = cache.get(parent);
  if (seat === undefined) {
    seat = world.get(world.get(parent, HeldBy)?.fish ?? parent, Seat)?.index ??
      ancestorSeatOf(parent, cache, world, depth + 1);
    cache.set(parent, seat);
  }
  return seat;
}

function inheritedFade(child: Entity, fading: ReadonlyMap<Entity, number>, world: WorldView): number {
  let entity: Entity | undefined = child;
  for (let depth = 0; fading.size > 0 && entity !== undefined && depth <= MAX_ANCESTOR_DEPTH; depth++) {
    const fade = fading.get(entity);
    if (fade !== undefined) return fade;
    entity = world.get(entity, ChildOf)?.parent;
  }
  return 1;
}

/**
 * Plays sprite animations, and turns mods' particles, sounds and shakes into effects, clamped to what any client can
 * handle.
 */
import { type Author, coreOf } from "../../ecs/internal.ts";
import { type DataOf, exists, query, read, write } from "../../ecs/mod.ts";
import type { Placement } from "../../math/mod.ts";
import { GlobalTransform, Transform } from "../../physics/components.ts";
import type { ParticlesEffect } from "../../protocol/frame.ts";
import type { GameContext } from "../game_context.ts";
import { authorOf } from "../fair_share.ts";
import { GAME_FUEL } from "../fuel_costs.ts";
import { clamp, clampCoordinate, MAX_ASSET_ID_LENGTH } from "../limits.ts";
import { TICK_SECONDS, ticksIn } from "../ticks.ts";
import { Animation, Emitter, Particles, Shake, Sound, Sprite } from "./components.ts";

const TURN = 2 * Math.PI;
const MAX_FPS = 120;

export function installEffects({ world, effects }: GameContext): void {
  const core = coreOf(world);

  function emit(asked: Readonly<DataOf<typeof Particles>>, from: Placement | undefined, owner?: Author): void {
    if (!effects.hasRoom("particles", owner)) return;
    if (!from) return effects.push(particlesEffect(asked, asked.x, asked.y, asked.direction), owner);
    const direction = from.rotation + (from.scaleX < 0 ? Math.PI - asked.direction : asked.direction);
    const { x, y } = Transform.transformPoint(from, asked);
    if (Number.isFinite(x + y + direction)) effects.push(particlesEffect(asked, x, y, direction), owner);
  }

  /** Charges the mod that triggered the current event, and returns it. */
  function chargeCause(): Author | undefined {
    const { cause } = core.executor;
    cause?.supervisor?.charge(GAME_FUEL.effect);
    return cause;
  }

  world.addObserver(Particles, ({ event, entity, world }) => {
    emit(event, world.get(entity, GlobalTransform) ?? effects.endedAt(entity), chargeCause());
  });

  world.addObserver(Shake, ({ event: { strength, seconds } }) => {
    effects.push({ kind: "shake", strength: clamp(strength, 0, 32), seconds: clamp(seconds, 0, 5) }, chargeCause());
  });

  world.addObserver(Sound, ({ event: { file, wave, pitch, endPitch, seconds, volume } }) => {
    effects.push({
      kind: "sound",
      file: file.slice(0, MAX_ASSET_ID_LENGTH),
      wave,
      pitch: clamp(pitch, 20, 12_000),
      endPitch: clamp(endPitch || pitch, 20, 12_000),
      seconds: clamp(seconds, 0.01, 5),
      volume: clamp(volume, 0, 1),
    }, chargeCause());
  });

  world.addSystem({
    name: "game/emitters",
    stage: "last",
    runIf: exists(Emitter),
    queries: { emitters: query(read(Emitter), read(GlobalTransform)) },
    run({ emitters, time }): void {
      emitters.each((emitter, at, entity) => {
        // Adding the entity's id staggers the emitters, so that many of them do not all hit one tick's limit.
        if ((time.tick + entity) % Math.max(1, ticksIn(emitter.every)) === 0) emit(emitter, at, authorOf(core, entity));
      });
    },
  });

  world.addSystem({
    name: "game/animations",
    stage: "last",
    runIf: exists(Animation),
    queries: { animated: query(write(Sprite), write(Animation)) },
    run({ animated }): void {
      animated.each((sprite, animation) => {
        sprite.frame = frameOf(animation, Math.max(0, sprite.frames - 1));
        animation.elapsed += TICK_SECONDS;
      });
    },
  });
}

function frameOf(animation: Readonly<DataOf<typeof Animation>>, last: number): number {
  const from = Math.min(animation.from, last);
  const to = animation.to < 0 ? last : Math.min(animation.to, last);
  const span = Math.abs(to - from);
  if (span === 0) return from;
  const played = Math.floor(clamp(animation.elapsed, 0, 1e9) * clamp(animation.fps, 0, MAX_FPS) + 1e-6);
  const { mode } = animation;
  const steps = mode === "loop"
    ? played % (span + 1)
    : mode === "once"
    ? Math.min(played, span)
    : span - Math.abs(span - played % (2 * span));
  return from + Math.sign(to - from) * steps;
}

function particlesEffect(
  asked: Readonly<DataOf<typeof Particles>>,
  x: number,
  y: number,
  direction: number,
): ParticlesEffect {
  return {
    kind: "particles",
    shape: asked.shape,
    x: clampCoordinate(x),
    y: clampCoordinate(y),
    count: Math.round(clamp(asked.count, 0, 64)),
    color: asked.color & 0xffffff,
    size: clamp(asked.size, 0, 1200),
    speed: clamp(asked.speed, -4000, 4000),
    direction: direction % TURN,
    spread: clamp(asked.spread, 0, TURN),
    gravity: clamp(asked.gravity, -8000, 8000),
    seconds: clamp(asked.seconds, 0.01, 5),
  };
}

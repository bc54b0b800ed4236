/**
 * The volcano: an environmental weapon that rises at the bottom of the map, and throws lava bombs that hurt everyone.
 */
import {
  Animation,
  Body,
  children,
  Collider,
  defineMod,
  Emitter,
  exists,
  Explosive,
  Hazard,
  Lifetime,
  Particles,
  Projectile,
  query,
  read,
  seconds,
  Shake,
  Shape,
  Sound,
  Sprite,
  Transform,
  Velocity,
  write,
} from "@rockpool/sdk";
import { Erupting } from "./components.ts";

const HEIGHT = 100;
/** The length of each phase (rising, erupting and sinking), in seconds. */
const PHASE = 5;
const BOMB = Shape.circle(12);
const GRAVITY = 700;
const UP = -Math.PI / 2;

export default defineMod((mod) => {
  const bombCount = mod.settings.number("bombs");

  mod.addEnvironmentalWeapon({
    name: "volcano",
    title: "Volcano",
    icon: "icon.svg",
    bot: { use: "summon" },
    *summon({ commands, map, owner, random }) {
      const crater = { x: map.width / 2, y: map.height - HEIGHT };
      const volcano = commands.spawn(
        Transform({ x: crater.x, y: map.height + HEIGHT / 2 }),
        Velocity({ y: -HEIGHT / PHASE }),
        Lifetime({ seconds: 3 * PHASE, fadeIn: 1, fade: 1 }),
        Sprite({ image: "volcano.svg", frames: 4 }),
        Animation({ fps: 6 }),
        children([Transform({ y: 124.5 }), Sprite({ image: "roots.svg", order: 1 })]),
        Emitter({
          shape: "smoke",
          y: -HEIGHT / 2,
          color: 0x8a7896,
          size: 44,
          speed: 120,
          direction: UP,
          spread: 1,
          gravity: -160,
          seconds: 1.6,
        }),
      );
      for (let second = 1; second <= PHASE; second++) {
        commands.trigger(Sound({ wave: "noise", pitch: 90 + 30 * second, endPitch: 70, seconds: 1.6, volume: 0.9 }));
        commands.trigger(Shake({ strength: 1 + second / 2, seconds: 1 }));
        yield seconds(1);
      }

      commands.entity(volcano).tryInsert(Velocity());
      for (let bomb = 0; bomb < bombCount; bomb++) {
        // Throws are scaled to the map, so that no ledge is too high or too far.
        const climb = Math.sqrt(2 * random.range(0.55, 0.95) * map.height / GRAVITY);
        commands.spawn(
          Transform(crater),
          Velocity({ x: random.range(-0.35, 0.35) * map.width / climb, y: -GRAVITY * climb, angular: 5 }),
          Erupting({ gravity: GRAVITY }),
          Collider(BOMB),
          Hazard({ owner, hurtsOwner: true, endsOnKill: true }),
          Explosive({ owner, hurtsOwner: true, radius: 48 }),
          Lifetime({ seconds: 3 * climb }),
          Sprite({ image: "bomb.svg", frames: 2, order: 2 }),
          Animation({ fps: 12 }),
          Emitter({ shape: "smoke", color: 0xff8a3d, size: 13, speed: 15, seconds: 0.4, every: 0.04 }),
        );
        commands.trigger(
          Particles({
            ...crater,
            shape: "spark",
            color: 0xffc93c,
            count: 10,
            speed: 380,
            direction: UP,
            spread: 1.6,
            gravity: 600,
          }),
        );
        commands.trigger(Sound({ wave: "triangle", pitch: random.range(60, 90), endPitch: 320, seconds: 0.25 }));
        yield seconds(PHASE / bombCount);
      }

      commands.entity(volcano).tryInsert(Velocity({ y: HEIGHT / PHASE }));
      commands.trigger(Sound({ wave: "noise", pitch: 3000, endPitch: 100, seconds: 3, volume: 0.3 }));
    },
  });

  mod.addSystem({
    name: "erupt",
    runIf: exists(Erupting),
    queries: { bombs: query(read(Erupting), read(Transform), write(Velocity)) },
    run({ bombs, commands, physics, time }) {
      bombs.each(({ gravity }, at, velocity, bomb) => {
        velocity.y += gravity * time.delta;
        if (velocity.y < 0 || physics.overlapsTerrain(BOMB, at)) return;
        commands.entity(bomb).remove(Erupting).insert(Body({ gravity }), Projectile({ aligned: false }));
      });
    },
  });
});

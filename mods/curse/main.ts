/** The curse: an environmental weapon that summons a skull, which chases the nearest enemy through terrain. */
import {
  Alive,
  Animation,
  Collider,
  defineMod,
  Emitter,
  End,
  exists,
  Hazard,
  Lifetime,
  Particles,
  query,
  read,
  Sound,
  Sprite,
  Transform,
  Vec2,
  Velocity,
  withAll,
  write,
} from "@rockpool/sdk";
import { Curse } from "./components.ts";

const VIOLET = 0xa67cff;

export default defineMod((mod) => {
  const speed = mod.settings.number("speed");

  mod.addEnvironmentalWeapon({
    name: "curse",
    title: "Curse",
    icon: "icon.svg",
    bot: { use: "summon", range: 500 },
    summon({ commands, owner, at }) {
      const skull = commands.spawn(
        Transform(at),
        Curse({ owner, speed }),
        Collider.rectangle(32, 32),
        Hazard({ owner, endsOnKill: true }),
        Lifetime({ seconds: 10 }),
        Sprite({ image: "skull.svg", frames: 4, layer: "front" }),
        Animation({ fps: 10 }),
        Emitter({ shape: "spark", color: VIOLET, y: -24, size: 10, speed: 60, gravity: -150, every: 0.05 }),
      );
      commands.trigger(Sound({ wave: "sine", pitch: 880, endPitch: 220, seconds: 1.4 }));
      commands.trigger(Sound({ wave: "triangle", pitch: 622, endPitch: 233, seconds: 1.4 }));

      commands.entity(skull).observe(End, ({ commands }) => {
        commands.trigger(Particles({ shape: "smoke", color: VIOLET, count: 12, size: 30, speed: 140 }), skull);
        commands.trigger(Particles({ shape: "shard", color: 0xfff4dc, count: 8, speed: 220, gravity: 700 }), skull);
        commands.trigger(Sound({ wave: "triangle", pitch: 200, endPitch: 1200, seconds: 0.35 }));
      });
    },
  });

  mod.addSystem({
    name: "hunt",
    runIf: exists(Curse),
    queries: {
      skulls: query(write(Curse), read(Transform), write(Velocity), write(Sprite)),
      fish: query(read(Transform), withAll(Alive)),
    },
    run({ skulls, fish, time }) {
      skulls.each((curse, skull, velocity, sprite) => {
        const { owner, speed, bob } = curse;
        const offset = Math.sin(curse.phase) * bob;
        const centre = { x: skull.x, y: skull.y + offset };
        let target = centre;
        let nearest = Infinity;
        fish.chunks((count, { x, y }, entities) => {
          for (let i = 0; i < count; i++) {
            const distance = Math.hypot(x[i] - centre.x, y[i] - centre.y);
            if (entities[i] === owner || distance >= nearest) continue;
            target = { x: x[i], y: y[i] };
            nearest = distance;
          }
        });
        const heading = Vec2.direction(centre, target);

        curse.phase += curse.rate * time.delta;
        velocity.x = heading.x * speed;
        velocity.y = heading.y * speed - (Math.sin(curse.phase) * bob - offset) / time.delta;
        sprite.flipX = heading.x < 0;
      });
    },
  });
});

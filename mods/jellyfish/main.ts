/** The jellyfish: an environmental weapon that the player steers into an enemy, in place of their fish. */
import {
  Animation,
  Body,
  Collider,
  Controls,
  defineMod,
  Emitter,
  End,
  exists,
  Hazard,
  Particles,
  query,
  read,
  Sound,
  Sprite,
  Steered,
  Transform,
  until,
  Velocity,
  write,
} from "@rockpool/sdk";
import { Jellyfish } from "./components.ts";

const PINK = 0xff7eb6;

export default defineMod((mod) => {
  mod.addEnvironmentalWeapon({
    name: "jellyfish",
    title: "Jellyfish",
    icon: "icon.svg",
    bot: { use: "steer", range: 500, minRange: 120 },
    summon({ commands, owner, at, facing }) {
      const jellyfish = commands.spawn(
        Transform(at),
        Velocity({ y: -220 }),
        Jellyfish(),
        Steered({ by: owner }),
        Body({ gravity: 700 }),
        Collider.rectangle(50, 51),
        Hazard({ owner, endsOnKill: true }),
        Sprite({ image: "jellyfish.svg", frames: 4, flipX: facing < 0, layer: "front" }),
        Animation({ fps: 8 }),
        Emitter({ shape: "spark", y: 16, color: 0xffc93c, size: 8, speed: 70, seconds: 0.3 }),
      );
      commands.trigger(Sound({ wave: "sine", pitch: 180, endPitch: 900, seconds: 0.4 }));

      // The jellyfish spawns on top of its owner, so it can hurt the owner only after the two have moved apart.
      commands.entity(jellyfish).startCoroutine(function* ({ commands, physics }) {
        yield until(() => (physics.distance(jellyfish, owner) ?? 0) > 16);
        commands.entity(jellyfish).modify(Hazard, (hazard) => hazard.hurtsOwner = true);
      });

      commands.entity(jellyfish).observe(End, ({ commands }) => {
        commands.trigger(Particles({ shape: "bubble", color: PINK, count: 16, size: 14, speed: 200 }), jellyfish);
        commands.trigger(Particles({ shape: "ring", color: PINK, count: 1, size: 110, seconds: 0.3 }), jellyfish);
        commands.trigger(Sound({ wave: "sawtooth", pitch: 1400, endPitch: 90, seconds: 0.3 }));
      });
    },
  });

  mod.addSystem({
    name: "swim",
    runIf: exists(Jellyfish),
    queries: { swimmers: query(read(Jellyfish), read(Controls), write(Velocity), write(Sprite)) },
    run({ swimmers, commands }) {
      swimmers.each(({ drift, flap }, controls, velocity, sprite, jellyfish) => {
        velocity.x = controls.x * drift;
        if (controls.x !== 0) sprite.flipX = controls.x < 0;
        if (controls.jumpPressed) {
          velocity.y = -flap;
          commands.trigger(Sound({ wave: "sine", pitch: 240, endPitch: 620, seconds: 0.15, volume: 0.4 }));
        }
        if (controls.firePressed) commands.trigger(End(), jellyfish);
      });
    },
  });
});

/** Shark rain: an environmental weapon that drops sharks from above the map, straight through terrain. */
import {
  Animation,
  Collider,
  defineMod,
  Emitter,
  Hazard,
  Lifetime,
  seconds,
  Shake,
  Sound,
  Sprite,
  Transform,
  Velocity,
} from "@rockpool/sdk";

const WIDTH = 60;
const HEIGHT = 220;

export default defineMod((mod) => {
  const sharks = mod.settings.number("sharks");
  const speed = mod.settings.number("speed");

  mod.addEnvironmentalWeapon({
    name: "shark-rain",
    title: "Shark rain",
    icon: "icon.svg",
    aliases: ["shark"],
    bot: { use: "summon" },
    *summon({ commands, map, owner, random }) {
      // The sharks line up side by side, and share out the spare width at random, so that no two can overlap.
      const spare = Math.max(0, map.width - sharks * WIDTH);
      const shifts = Array.from({ length: sharks }, () => random.range(0, spare)).sort((a, b) => a - b);

      for (const [index, shift] of shifts.entries()) {
        const top = random.range(-620, -220);
        commands.spawn(
          Transform({ x: shift + (index + 0.5) * WIDTH, y: top + HEIGHT / 2 }),
          Velocity({ y: speed }),
          Collider.rectangle(WIDTH, HEIGHT),
          Hazard({ owner }),
          Lifetime({ seconds: (map.height - top) / speed, fadeIn: 0.2, fade: 0.3 }),
          Sprite({ image: "shark.svg", frames: 4, flipX: random.chance() }),
          Animation({ fps: random.range(9, 13) }),
          Emitter({ shape: "bubble", y: -HEIGHT / 2, count: 2, size: 12, speed: 60, gravity: -120, every: 0.07 }),
        );
      }

      commands.trigger(Sound({ wave: "sine", pitch: 1800, endPitch: 300, seconds: 1.6, volume: 0.3 }));
      for (const pitch of [98, 98, 117, 98, 139]) {
        commands.trigger(Sound({ wave: "sawtooth", pitch, endPitch: pitch * 0.9, seconds: 0.25, volume: 0.8 }));
        yield seconds(0.15);
      }
      commands.trigger(Sound({ wave: "noise", pitch: 2400, endPitch: 200, seconds: 1.2, volume: 0.5 }));
      commands.trigger(Shake({ strength: 3, seconds: 0.6 }));
    },
  });
});

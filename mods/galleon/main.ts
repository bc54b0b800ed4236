/** The galleon: an environmental weapon that sails a ship across the map, killing every enemy that it touches. */
import {
  Animation,
  children,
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
import { Galleon } from "./components.ts";

const WIDTH = 326;
const HEIGHT = 300;
const HEADINGS: Record<string, number[]> = { "either side": [-1, 1], "the left": [1], "the right": [-1] };

export default defineMod((mod) => {
  const speed = mod.settings.number("speed");
  const headings = HEADINGS[mod.settings.choice("from")];

  mod.addEnvironmentalWeapon({
    name: "galleon",
    title: "Galleon",
    icon: "icon.svg",
    bot: { use: "summon" },
    summon({ commands, map, owner, random }) {
      const heading = random.pick(headings);
      const top = random.range(0, Math.max(0, map.height - HEIGHT));
      const ship = commands.spawn(
        Galleon(),
        // Mirroring the ship also moves its wake to the other end.
        Transform({ x: heading > 0 ? -WIDTH / 2 : map.width + WIDTH / 2, y: top + HEIGHT / 2, scaleX: heading }),
        Velocity({ x: speed * heading }),
        Collider.rectangle(WIDTH, HEIGHT),
        Hazard({ owner }),
        Lifetime({ seconds: (map.width + WIDTH) / speed, fadeIn: 0.4, fade: 0.6 }),
        Sprite({ image: "galleon.svg", frames: 4 }),
        Animation({ fps: 7 }),
        children(
          [
            Transform({ x: -150, y: 135 }),
            Emitter({ shape: "smoke", color: 0x8ff5d8, size: 34, speed: 40, gravity: -60, seconds: 1.2 }),
          ],
          [
            Transform({ x: 150, y: 125 }),
            Emitter({ shape: "bubble", count: 2, size: 12, speed: 110, gravity: -160, seconds: 0.9 }),
          ],
        ),
      );

      commands.trigger(Sound({ wave: "sawtooth", pitch: 82, endPitch: 73, seconds: 2.5, volume: 0.9 }));
      commands.trigger(Sound({ wave: "sawtooth", pitch: 123, endPitch: 110, seconds: 2.5, volume: 0.6 }));
      commands.trigger(Shake({ strength: 3, seconds: 1 }));

      // The ship owns this coroutine, so the bell stops ringing when the ship is despawned.
      commands.entity(ship).startCoroutine(function* ({ commands }) {
        while (true) {
          for (const pause of [1.8, 0.3]) {
            yield seconds(pause);
            commands.trigger(Sound({ wave: "sine", pitch: 784, seconds: 1.2, volume: 0.35 }));
            commands.trigger(Sound({ wave: "sine", pitch: 1865, seconds: 0.5, volume: 0.15 }));
          }
        }
      });
    },
  });
});

/** The kraken: an environmental weapon that rises under the nearest enemy, and sweeps about with six tentacles. */
import {
  Alive,
  Animation,
  defineMod,
  exists,
  Hazard,
  Lifetime,
  Particles,
  query,
  read,
  seconds,
  Shake,
  Sound,
  Transform,
  Vec2,
  Velocity,
  withAll,
  write,
} from "@rockpool/sdk";
import { Kraken } from "./prefab.ts";
import { Joint } from "./components.ts";

/** How far from its head the tentacles reach. */
const REACH = 300;
/** The length of each phase, in seconds. */
const RISING = 1.8;
const ATTACKING = 3;
const SINKING = 2;
/** The share of the climb that it covers in each equal step of time: it starts fast, and slows to a halt. */
const RISE_SHARES = [0.3, 0.25, 0.2, 0.15, 0.07, 0.03];

export default defineMod((mod) => {
  mod.addEnvironmentalWeapon({
    name: "kraken",
    title: "Kraken",
    icon: "icon.svg",
    bot: { use: "summon" },
    queries: { fish: query(read(Transform), withAll(Alive)) },
    *summon({ commands, map, owner, at, fish }) {
      const nearest = fish.sortedBy((place) => Vec2.distance(at, place)).find(([, entity]) => entity !== owner);
      const { x, y } = nearest?.[0] ?? at;

      // Ink marks where it is going to strike, which gives the target time to run.
      const ink = { x, y: y + 45, direction: -Math.PI / 2, spread: 3 };
      for (let beat = 0; beat < 6; beat++) {
        commands.trigger(Particles({ ...ink, shape: "smoke", color: 0x4a1233, count: 6, size: 28, speed: 260 }));
        commands.trigger(Particles({ shape: "ring", x, y, color: 0xe8486e, count: 1, size: 200 }));
        commands.trigger(Sound({ wave: "sine", pitch: 70 + beat * 12, endPitch: 40, seconds: 0.25, volume: 1 }));
        yield seconds(0.25);
      }

      const start = { x, y: map.height + REACH };
      const { root } = commands.spawnPrefab(
        Kraken,
        Transform(start),
        Hazard({ owner }),
        Lifetime({ seconds: RISING + ATTACKING + SINKING, fadeIn: 0.3, fade: 0.5 }),
      );
      const depth = start.y - (y + 40);
      commands.entity(root).startCoroutine(function* ({ commands }) {
        const kraken = commands.entity(root);
        const step = RISING / RISE_SHARES.length;
        for (const share of RISE_SHARES) {
          kraken.insert(Velocity({ y: -depth * share / step }));
          yield seconds(step);
        }
        kraken.insert(Velocity());
        commands.trigger(Sound({ wave: "sawtooth", pitch: 160, endPitch: 45, seconds: 1.8, volume: 1 }));
        commands.trigger(Sound({ wave: "noise", pitch: 700, endPitch: 90, seconds: 1.8, volume: 0.7 }));
        commands.trigger(Shake({ strength: 8, seconds: 0.8 }));
        yield seconds(ATTACKING);

        kraken.insert(Velocity({ y: depth / SINKING }), Animation({ fps: 5, mode: "once" }));
      });
    },
  });

  mod.addSystem({
    name: "writhe",
    runIf: exists(Joint),
    queries: { joints: query(write(Joint), write(Transform)) },
    run({ joints, time }) {
      const { delta } = time;
      joints.chunks((count, { rest, reach, phase, rate }, { rotation }) => {
        for (let i = 0; i < count; i++) {
          phase[i] += rate[i] * delta;
          rotation[i] = rest[i] + Math.sin(phase[i]) * reach[i];
        }
      });
    },
  });
});

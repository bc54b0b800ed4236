/** An example mod with a weapon, a component, a system and an observer: it drops three swaying anchors. */
import {
  Collider,
  defineComponent,
  defineMod,
  field,
  Hazard,
  Lifetime,
  PlayerKilled,
  query,
  read,
  seconds,
  Sprite,
  Transform,
  Velocity,
  write,
} from "@rockpool/sdk";

const Sway = defineComponent({
  id: "01KCXW5Q3M8T0V6R2N9B4D7FGH",
  name: "Sway",
  fields: { phase: field.f64(0), reach: field.f64(60) },
  requires: [Velocity],
});

export default defineMod((mod) => {
  mod.addEnvironmentalWeapon({
    name: "anchors",
    title: "Anchor drop",
    icon: "anchor.svg",
    *summon({ commands, map, owner, random }) {
      for (let i = 0; i < 3; i++) {
        commands.spawn(
          Transform({ x: random.range(0, map.width), y: -40 }),
          Velocity({ y: 400 }),
          Sway({ phase: i }),
          Sprite({ image: "anchor.svg" }),
          Collider.rectangle(40, 48),
          Hazard({ owner }),
          Lifetime({ seconds: 4 }),
        );
        yield seconds(0.3);
      }
    },
  });

  mod.addSystem({
    name: "sway",
    stage: "update",
    queries: { anchors: query(write(Velocity), read(Sway)) },
    run({ anchors, time }) {
      anchors.each((velocity, sway) => {
        velocity.x = Math.cos(time.elapsed * 4 + sway.phase) * sway.reach;
      });
    },
  });

  mod.addObserver(PlayerKilled, {
    run({ event }) {
      console.log(`caught by ${event.weapon}`);
    },
  });
});

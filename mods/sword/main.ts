/** The sword: a held weapon that strikes just ahead of its owner, and also kills when it is thrown. */
import { Animation, ChildOf, Collider, defineMod, Hazard, Lifetime, Sound, Sprite, Transform } from "@rockpool/sdk";

export default defineMod((mod) => {
  mod.addHeldWeapon({
    name: "sword",
    title: "Sword",
    icon: "icon.svg",
    image: "sword.svg",
    size: { width: 60, height: 24 },
    grip: { x: -20, y: 0 },
    thrown: { x: 800, y: -50, killsAbove: 250 },
    bot: { use: "melee", range: 60 },
    cooldown: 0.24,
    swing: 1.4,
    fire({ commands, owner, facing, random }) {
      commands.spawn(
        // The strike is a child of the fish, so that it moves with the fish.
        ChildOf({ parent: owner }),
        Transform({ x: 35 * facing, scaleX: facing }),
        Collider.rectangle(40, 60),
        Hazard({ owner }),
        Lifetime({ seconds: 0.15 }),
        Sprite({ image: "slash.svg", frames: 4, layer: "front" }),
        Animation({ fps: 27, mode: "once" }),
      );
      commands.trigger(Sound({ wave: "noise", pitch: 700, endPitch: 7000, seconds: 0.14, volume: 0.5 }));
      commands.trigger(
        Sound({ wave: "sine", pitch: random.range(2400, 2900), endPitch: 2300, seconds: 0.2, volume: 0.1 }),
      );
    },
  });
});

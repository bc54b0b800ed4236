/** The sproinger: a fixture that launches any fish or body that moves on it, and then takes a moment to reset. */
import {
  Animation,
  Body,
  Collider,
  Contacts,
  ContactStarted,
  defineMod,
  type Entity,
  Fish,
  Launcher,
  nextEvent,
  Particles,
  seconds,
  Sensor,
  Sound,
  Sprite,
  Transform,
  Vec2,
  Velocity,
} from "@rockpool/sdk";

const SPEED = 1100;
const RESET = 0.8;

export default defineMod((mod) => {
  mod.addFixture({
    name: "sproinger",
    place({ commands, at }) {
      const pad = commands.spawn(
        Transform({ x: at.x, y: at.y - 4 }),
        Collider.rectangle(32, 8),
        Sensor(),
        Launcher({ speed: SPEED }),
        Sprite({ image: "sproinger.svg", frames: 6, offsetY: -19 }),
      );

      commands.entity(pad).startCoroutine(function* ({ commands, world }) {
        const isMovingBody = (entity: Entity): boolean => {
          const velocity = world.get(entity, Velocity);
          return velocity !== undefined && Vec2.length(velocity) > 1 &&
            (world.has(entity, Fish) || world.has(entity, Body));
        };

        while (true) {
          const entities = world.get(pad, Contacts)?.entities ?? [];
          const riders = entities.filter(isMovingBody);
          if (riders.length > 0) {
            for (const rider of riders) commands.entity(rider).modify(Velocity, (velocity) => velocity.y = -SPEED);
            commands.trigger(
              Particles({ ...at, shape: "bubble", count: 10, speed: 320, direction: -Math.PI / 2, spread: 1 }),
            );
            commands.trigger(Sound({ wave: "triangle", pitch: 130, endPitch: 780, seconds: 0.35, volume: 0.7 }));
            commands.entity(pad).insert(Animation({ from: 1, fps: 14, mode: "once" }));
            yield seconds(RESET);
            commands.entity(pad).insert(Animation({ to: 0 }));
          } else if (entities.length > 0) {
            // Something is resting on the pad, and may start to move in any tick, so check again in the next one.
            yield;
          } else {
            yield* nextEvent(ContactStarted, pad);
          }
        }
      });
    },
  });
});

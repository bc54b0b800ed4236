import { Add, defineMod, Lifetime, query, Velocity, write } from "@rockpool/sdk";
import { Galleon } from "mod:galleon";

export default defineMod((mod) => {
  const factor = mod.settings.number("factor");

  mod.addObserver(Add(Galleon), {
    queries: { ships: query(write(Velocity), write(Lifetime)) },
    run({ ships, entity }) {
      const [velocity, lifetime] = ships.get(entity);
      velocity.x *= factor;
      // The voyage is as long as before, so it is over sooner.
      lifetime.seconds /= factor;
    },
  });
});

/** An example of changing another mod's weapon: it speeds up each galleon as it is spawned. */
import { Add, defineMod, Lifetime, query, Velocity, write } from "@rockpool/sdk";
import { Galleon } from "mod:galleon";

export default defineMod((mod) => {
  const factor = mod.settings.number("factor");

  mod.addObserver(Add(Galleon), {
    queries: { ships: query(write(Velocity), write(Lifetime)) },
    run({ ships, entity }) {
      const [velocity, lifetime] = ships.get(entity);
      velocity.x *= factor;
      // The ship covers the same distance as before, so it needs less time.
      lifetime.seconds /= factor;
    },
  });
});

/** The mod that runs one ECS conformance case inside the sandbox. */
import { defineMod, read, Transform } from "@rockpool/sdk";
import { CASES } from "./all.ts";
import { addCaseRunner } from "./harness.ts";

// The test selects the case by spawning an entity whose `Transform.x` is the case's index.
export default defineMod((mod) =>
  mod.queue(({ world }) => {
    const [[choice, entity] = []] = world.query(read(Transform));
    if (!choice || !entity) return;
    world.entity(entity).despawn();
    addCaseRunner(world, CASES[choice.x], (message) => console.log(JSON.stringify(message)));
  })
);

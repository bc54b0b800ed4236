import { defineMod, read, Transform } from "@rockpool/sdk";
import { CASES } from "./all.ts";
import { addCaseRunner } from "./harness.ts";

// The test says which case to play by where it puts an entity.
export default defineMod((mod) =>
  mod.queue(({ world }) => {
    const [[choice, entity] = []] = world.query(read(Transform));
    if (!choice || !entity) return;
    world.entity(entity).despawn();
    addCaseRunner(world, CASES[choice.x], (message) => console.log(JSON.stringify(message)));
  })
);

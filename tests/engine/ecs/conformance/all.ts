/** Lists every ECS conformance case. */
import { changeDetection } from "./change_detection.ts";
import { cloning } from "./cloning.ts";
import { commands } from "./commands.ts";
import { components } from "./components.ts";
import { coroutines } from "./coroutines.ts";
import { disabling } from "./disabling_components.ts";
import { lifecycle } from "./lifecycle.ts";
import { observers } from "./observers.ts";
import { prefabs } from "./prefabs.ts";
import { queries } from "./queries.ts";
import { relationships } from "./relationships.ts";
import { systems } from "./systems.ts";

export const CASES = [
  lifecycle,
  observers,
  commands,
  components,
  relationships,
  changeDetection,
  cloning,
  queries,
  disabling,
  systems,
  prefabs,
  coroutines,
].flat();

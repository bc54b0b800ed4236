/** The mod that runs a generated program inside the sandbox. */
import { defineComponent, defineMod, field } from "@rockpool/sdk";
import { install, type Program } from "./interpreter.ts";

const Recorder = defineComponent({
  id: "01KCY0D1FF0000000000000005",
  name: "Recorder",
  fields: { system: field.system<void, string[]>() },
});

// The test passes the program as storage, and fetches the record by running the one-shot system.
export default defineMod((mod) => {
  const { program, extraFillers } = (mod.storage.get("input") ?? {}) as { program?: Program; extraFillers: number };
  if (!program) return;
  const finish = install(mod, program, extraFillers);
  mod.spawn(Recorder({ system: mod.registerSystem(finish) }));
});

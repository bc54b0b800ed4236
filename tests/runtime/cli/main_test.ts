import assert from "node:assert/strict";
import { join } from "node:path";
import { projectPath } from "../../../runtime/files/mod.ts";
import { task } from "../../support/tasks.ts";
import { inFolder, mod } from "../mods/temp_mods.ts";

Deno.test("mod ulid prints a ULID", async () => {
  const { code, out, err } = await task(projectPath(), "mod", "ulid");
  assert.deepEqual([code, err], [0, ""]);
  assert.match(out, /^[0-7][0-9A-HJKMNP-TV-Z]{25}\n$/);
});

Deno.test("a usage error or a missing file exits with 2 and no trace", async () => {
  const usage = await task(projectPath(), "mod", "uld");
  assert.deepEqual([usage.code, usage.out], [2, ""]);
  assert.match(usage.err, /Did you mean ulid/);
  const missing = await task(projectPath(), "sim", "nowhere.json");
  assert.deepEqual([missing.code, missing.out], [2, ""]);
  assert.match(missing.err, /^error: Cannot read .*nowhere\.json: it does not exist\.\n$/);
});

Deno.test("sim's permissions let it run a mod from the user's folder, and it prints only JSON", async () => {
  const files = {
    ...mod("a", {}, { "main.ts": 'import { defineMod } from "@rockpool/sdk"; export default defineMod(() => {});' }),
    "mods/scenario.json": JSON.stringify({ map: "flat", seed: 1, ticks: 2, mods: ["./a"], players: [{}] }),
  };
  const { code, out, err } = await inFolder(
    files,
    (root) => task(join(root, "mods"), "sim", "scenario.json", "--json"),
  );
  assert.deepEqual([code, err], [0, ""]);
  assert.deepEqual(JSON.parse(out).mods, [{ id: "a", state: "running" }]);
});

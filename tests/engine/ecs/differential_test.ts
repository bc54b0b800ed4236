/**
 * Runs generated programs natively and inside a mod, with few rows and with many. All that they read, all their errors
 * and the world that they leave must be the same each time.
 */
import assert from "node:assert/strict";
import { coreOf } from "../../../engine/ecs/internal.ts";
import { type Json, read, type SystemId, World } from "../../../mod.ts";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { withMods } from "../../support/mods.ts";
import { generateProgram } from "./differential/generate.ts";
import { install, type Program, TICKS } from "./differential/interpreter.ts";

const PROGRAMS = Number(Deno.env.get("DIFFERENTIAL_PROGRAMS") ?? 120);

/**
 * With no extra fillers, a program's tables have 6, 2 and 2 rows, and a mod sees chunks of 8 or 10. These put each of
 * those on both sides of the sizes at which the code changes its method: 8 and 16 (a table or buffer grows), 32 (a mod's
 * accessors are bound), 64 (rows are copied in bulk), 128 (they are compared in bulk) and 200 (a type's codec is compiled).
 */
const EXTRA_FILLERS = [2, 3, 5, 6, 7, 8, 10, 11, 21, 22, 23, 24, 54, 55, 56, 57, 58, 59, 121, 122, 210];

const folder = new URL("differential/", import.meta.url);
const files = ["main.ts", "interpreter.ts"].map((name) => [name, Deno.readTextFileSync(new URL(name, folder))]);
const problems: string[] = [];
const mods = await withMods(
  { differential: Object.fromEntries(files) },
  (folders) =>
    ModHost.load(folders, { onLog: ({ text }) => problems.push(text), onStop: ({ reason }) => problems.push(reason) }),
);

function runNatively(program: Program, extraFillers: number) {
  const world = new World();
  const finish = install(world, program, extraFillers);
  for (let tick = 0; tick < TICKS; tick++) world.step();
  return finish();
}

function runInMod(program: Program, extraFillers: number) {
  const world = new World();
  mods.install(world, { storage: { differential: { input: { program, extraFillers } as unknown as Json } } });
  // Fuel is not what is tested, and an interpreter burns a great deal.
  const refuel = () => coreOf(world).authors[1].supervisor!.charge(-1e9);
  coreOf(world).profiler = { enter: refuel, leave() {} };
  for (let tick = 0; tick < TICKS; tick++) world.step();
  assert.deepEqual(problems, []);
  const [[{ system }]] = world.query(read(world.componentById("01KCY0D1FF0000000000000005")!));
  return world.runSystem(system as SystemId<void, string[]>);
}

Deno.test("a program gives the same results and errors at every size, natively and in a mod", () => {
  const seen = new Set<string>();
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const program = generateProgram(seed);
    const expected = runNatively(program, 0);
    for (const extraFillers of [0, EXTRA_FILLERS[seed % EXTRA_FILLERS.length]]) {
      assert.deepEqual(runNatively(program, extraFillers), expected, `seed ${seed}, ${extraFillers} more, natively`);
      assert.deepEqual(runInMod(program, extraFillers), expected, `seed ${seed}, ${extraFillers} more, in a mod`);
    }
    for (const line of expected) seen.add(line);
  }
  // The programs do reach what they are meant to test.
  const wanted = [
    /only read access/,
    /finite number, got NaN/,
    /true or false/,
    /callback that gave it/,
    /^-0$/,
    /hash is new/,
  ];
  assert.deepEqual(wanted.filter((pattern) => ![...seen].some((line) => pattern.test(line))), []);
});

/** Tests of hot-reloading mods into a running round: which data is kept, and what happens after a broken edit. */
import assert from "node:assert/strict";
import { join } from "node:path";
import type { Simulation } from "../../../engine/game/mod.ts";
import { flatMap } from "../../../engine/map/mod.ts";
import { maskOf } from "../../../engine/protocol/buttons.ts";
import { ModHost } from "../../../runtime/bridge/mod.ts";
import { type ModFiles, withMods } from "../../support/mods.ts";

const SDK = `import * as sdk from "@rockpool/sdk";
const { Add, defineComponent, defineMod, defineResource, field, query, read, write } = sdk;`;

interface RunningRound {
  mods: ModHost;
  match: Simulation;
  /** Saves a file, and reloads. */
  save(path: string, text: string): ReturnType<ModHost["reload"]>;
  /** Plays a tick, and returns what was logged since the last. */
  tick(...buttons: number[]): string[];
}

function withRunningRound(
  files: Record<string, ModFiles>,
  holding: string | undefined,
  use: (round: RunningRound) => Promise<void>,
) {
  return withMods(files, async (folders, root) => {
    const lines: string[] = [];
    const mods = await ModHost.load(folders, { onLog: ({ text }) => lines.push(text) });
    const rules = { countdown: 0, items: false };
    const match = mods.startMatch({ map: flatMap(), seed: 1, players: [{ holding }, {}], rules });
    const save: RunningRound["save"] = (path, text) => (Deno.writeTextFileSync(join(root, path), text), mods.reload());
    await use({ mods, match, save, tick: (...buttons) => (match.step(buttons), lines.splice(0)) });
    assert.deepEqual(match.warnings, []);
  });
}

Deno.test("a reload keeps data by ULID and field name, and a value changes only where the edit changed it", () => {
  const version = (fields: string, made: string) =>
    `${SDK}
    const Crab = defineComponent({ id: "01KCY0RE10AD00000000000001", name: "Crab", fields: { name: field.string(), ${fields} } });
    const Tide = defineResource({ id: "01KCY0RE10AD00000000000002", name: "Tide", fields: { n: field.u8() } });
    export default defineMod((mod) => {
      mod.insertResource(Tide());
      ${made}
      mod.addSystem({ name: "age", queries: { crabs: query(write(Crab)) }, resources: { tide: write(Tide) }, run({ crabs, tide, commands }) {
        if (++tide.n === 1) commands.spawn(Crab({ name: "wild" }));
        crabs.each((crab, entity) => ++crab.age && crab.name === "doomed" && commands.entity(entity).despawn());
        console.log(tide.n, crabs.sortedBy(({ name }) => name).map(([crab]) => Object.values(crab).join(" ")));
      } });
    });`;
  const doomed =
    `mod.addSystem({ name: "start", stage: "startup", run: ({ commands }) => void commands.spawn(Crab({ name: "doomed" })) });`;
  const first = version(
    "age: field.u8(), size: field.f64(1), gone: field.bool()",
    `mod.spawn(Crab({ name: "pet" })); mod.spawn(Crab({ name: "old" })); ${doomed}`,
  );
  const second = version(
    'mood: field.enum(["calm"]), size: field.f64(1), age: field.f64()',
    `mod.spawn(Crab({ name: "new" })); mod.spawn(Crab({ name: "pet", size: 5 })); ${doomed}`,
  );
  return withRunningRound({ crabs: first }, undefined, async ({ save, tick, match }) => {
    tick();
    assert.deepEqual(tick(), ['2 ["old 2 1 false","pet 2 1 false","wild 1 1 false"]']);
    const snapshot = match.world.snapshot();
    assert.deepEqual(await save("crabs/main.ts", second), { reloaded: ["crabs"], broken: [] });
    assert.deepEqual(tick(), ['3 ["new calm 1 1","pet calm 5 3","wild calm 1 2"]']);
    assert.throws(() => match.world.restore(snapshot), /a mod has been reloaded since/);
  });
});

const gun = (title: string, before = "") =>
  `${SDK}
  const Shot = defineComponent({ id: "01KCY0RE10AD00000000000003", name: "Shot", hooks: { onAdd: () => console.log("hook") } });
  export default defineMod((mod) => {
    ${before}
    mod.addHeldWeapon({ name: "gun", title: "${title}", icon: "icon.svg", cooldown: 0, automatic: true,
      fire({ commands }) { console.log("${title}"); commands.entity(commands.spawn(Shot())).despawn(); } });
    mod.addObserver(Add(Shot), () => console.log("observer"));
    mod.addSystem({ name: "s", stage: "last", run: () => console.log("system") });
    mod.startCoroutine(function* () { for (;;) { yield; console.log("coroutine"); } });
  });`;

Deno.test("the weapon in hand is the edited one, and after 50 reloads each handler fires once and nothing leaks", () =>
  withRunningRound({ gun: gun("v0") }, "gun/gun", async ({ save, tick, match, mods }) => {
    const held: unknown[] = [];
    for (let version = 1; version <= 50; version++) {
      const extra = version % 2
        ? `mod.addHeldWeapon({ name: "extra", title: "Extra", icon: "icon.svg", fire() {} });`
        : "";
      await save("gun/main.ts", gun(`v${version}`, extra));
      tick();
      assert.deepEqual(tick(maskOf("fire")).sort(), ["coroutine", "hook", "observer", "system", `v${version}`]);
      assert.deepEqual(match.items().map(({ title }) => title), [...extra ? ["Extra"] : [], `v${version}`]);
      const [{ entities, memoryBytes }] = mods.usage().mods;
      if (version % 20 === 10) held.push([entities, memoryBytes]);
    }
    assert.deepEqual(held.slice(1), [held[0], held[0]]);
  }));

Deno.test("a broken edit leaves the last good version running, and says where it is broken", () =>
  withRunningRound(
    { gun: gun("good"), other: `${SDK} export default defineMod(() => {});` },
    "gun/gun",
    async ({ save, tick, mods }) => {
      const edits: [string, RegExp][] = [
        [gun("bad", "let let = 1;"), /main\.ts:5:/],
        [gun("bad", 'throw new Error("in set-up");'), /in set-up\n {2}at main\.ts:5:/],
        [
          gun("bad", 'mod.addSystem({ name: "x", stage: "startup", run() { null.x; } });'),
          /system "x": TypeError.*\n {2}at main\.ts:5:/,
        ],
        [gun("bad", "for (;;);"), /ran out of fuel/],
      ];
      for (const [source, reason] of edits) {
        const { reloaded, broken } = await save("gun/main.ts", source);
        assert.deepEqual([reloaded, broken.map(({ id }) => id)], [[], ["gun"]]);
        assert.match(broken[0].reason, reason);
        assert.ok(tick(maskOf("fire")).includes("good"));
      }
      await save("gun/main.ts", gun("good"));
      const { broken } = await save("other/main.ts", gun("copy"));
      assert.match(
        broken[0].reason,
        /^Cannot load mod "other": component "Shot" has the id .* in mod "gun" already uses/,
      );
      assert.deepEqual(mods.states().map(({ state }) => state), ["running", "running"]);
    },
  ));

Deno.test("an edit brings back a mod that was stopped or refused, and reloads its dependants", () => {
  const base = (body: string) =>
    `${SDK} export default defineMod((mod) => mod.addSystem({ name: "s", run() { ${body} } }));`;
  const user = { "main.ts": base('console.log("user");'), "mod.json": { dependencies: { base: "*" } } };
  return withRunningRound(
    { base: base("for (;;);"), user, zed: "syntax error" },
    undefined,
    async ({ save, tick, mods }) => {
      tick();
      assert.deepEqual(mods.states().map(({ state }) => state), ["stopped", "stopped", "refused"]);
      assert.deepEqual((await save("zed/main.ts", base('console.log("zed");'))).reloaded, ["zed"]);
      assert.deepEqual((await save("base/main.ts", base('console.log("base");'))).reloaded, ["base", "user"]);
      assert.deepEqual(tick().sort(), ["base", "user", "zed"]);
      assert.deepEqual(mods.states().map(({ state }) => state), ["running", "running", "running"]);
    },
  );
});

/** Tests the warnings that `mod check` and `mod test` give for likely mistakes. */
import assert from "node:assert/strict";
import { checkMod } from "../../runtime/workbench/check.ts";
import { openProject, testMod } from "../../runtime/workbench/mod.ts";
import { checkCode } from "../../runtime/workbench/type_check.ts";
import * as sdk from "../../sdk/mod.ts";
import { withMods } from "../support/mods.ts";

const HEAD = `import * as sdk from "@rockpool/sdk"; import { ${
  Object.keys(sdk)
}, seconds as pause } from "@rockpool/sdk";`;

/** Lines of a coroutine, each with the warning that it must get. Those with none are correct. */
const LINES: [code: string, warning?: RegExp][] = [
  ["seconds(1);", /^Nothing waits for this. Write "yield" before it.$/],
  ["if (owner) sdk.ticks(2);", /Nothing waits/],
  ["owner && pause(1);", /Nothing waits/],
  ["{ const { until: till } = sdk; till(() => true); }", /Nothing waits/],
  ["q.each(() => { seconds(1); });", /Nothing waits.* in a function\*/],
  ["[1].forEach(() => seconds(1));", /Nothing waits/],
  ["commands.queue(() => { seconds(1); });", /Nothing waits/],
  ["nextEvent(Hit);", /nothing runs it. Write "yield\*"/],
  ["volley();", /nothing runs it/],
  ["commands.queue(() => { (function* () { yield volley(); }); });", /Add a star/],
  ["q.each(function* () { yield; });", /made but never run/],
  ["Sound({ pitch: 1 });", /Pass it to commands.trigger/],
  ["Collider.circle(1);", /Pass it to commands.spawn/],
  ["Rules();", /insertResource/],
  ["Own();", /Pass it to commands.spawn/],
  ["Vec2.add(at, at);", /^add returns a new value/],
  ["Transform.forward({ ...at, rotation: 0, scaleX: 1, scaleY: 1 });", /^forward returns a new value/],
  ["random.shuffled([1]);", /^shuffled returns a new value/],
  ["commands.entity(id).despawn;", /does not call despawn/],
  ["for (const row in q) console.log(row);", /Write for…of/],
  ["commands.spawn(Transform({ rotation: -90 }));", /Write -90 \* Math.PI \/ 180/],
  ["console.log(Vec2.fromAngle(45));", /looks like degrees/],
  ["console.log(random.chance(25));", /25 counts as 1/],
  ["commands.trigger(Shake({ seconds: 300 }));", /Write 0.3/],
  ["commands.entity(owner).despawn();", /Despawning a fish is no kill/],
  ["yield ticks(0.5);", /Write seconds\(0.5\)/],
  ["commands.spawn(GlobalTransform(at));", /Use Transform/],
  ["commands.entity(owner).modify(Velocity, (it) => ({ ...it, x: 1 }));", /modify ignores/],
  ["q.each((place) => { best = place; });", /^"place" is valid only.*\{ \.\.\.place \}/],
  ["q.each((place, _, e) => { if (!best) [best, id] = [place, e]; });", /"place" is valid only/],
  ["q.each((place) => { best = best && best.x < place.x ? best : place; });", /"place" is valid only/],
  ["q.each((place) => best ??= place);", /"place" is valid only/],
  ["q.each((place, _, e) => kept.push({ place, e }));", /"place" is valid only/],
  ["q.each((place, _, e) => { const pair = [e, place]; byId.set(e, pair); });", /"place" is valid only/],
  ["{ const keep = (place: Vec2) => { kept[0] = place; }; q.each(keep); }", /"place" is valid only/],

  ["{ const wait = seconds(1); yield wait; yield* volley(); yield* nextEvent(Hit); }"],
  ["yield random.pick([1, 2].map((n) => seconds(n)));"],
  ["{ const warn = () => (console.log(1), seconds(1)); warn(); yield warn(); }"],
  ["{ const seconds = (n: number) => n; seconds(1); }"],
  ["commands.startCoroutine(function* () { yield; }); commands.startCoroutine(() => volley());"],
  ["mod.addFixture({ name: 'f', place: () => volley() }); random.next(); commands.spawn(Own());"],
  ["{ const it = { ...at, rotation: 90, scaleX: 1, scaleY: 1 }; Transform.lookAt(it, at); }"],
  ["commands.spawn(Transform({ rotation: 3 }), Sprite({ alpha: 1 }), Lifetime({ seconds: 999 }));"],
  ["commands.entity(owner).modify(Velocity, (it) => Object.assign(it, at)).modify(Velocity, (it) => it.x = 1);"],
  ["q.each((place, alive, e) => { best = { ...place }; id = e; kept.push(place.x, alive, Transform(place)); });"],
  ["q.each((place) => { let near = at; near = place; const all = [at]; all.push(near, place); });"],
  ["q.each(({ x, y }) => { best = { x, y }; });"],
  ["for (const [place] of q) best = place;"],
  ["[at].forEach((place) => { best = place; });"],
];

async function withProject<T>(source: string, use: (project: Awaited<ReturnType<typeof openProject>>) => T) {
  using cleanUp = new DisposableStack();
  return await withMods({ a: source }, async ([folder]) => use(await openProject(folder, {}, cleanUp)));
}

Deno.test("each mistake in the source gets one warning at its line, and correct code gets none", async () => {
  const source = `${HEAD} const Own = defineComponent({ id: "01KCY0M1STAKE5000000000001", name: "Own" }); \
  function* volley() { yield seconds(1); } \
  export default defineMod((mod) => mod.addHeldWeapon({ name: "w", title: "W", icon: "icon.svg", \
  queries: { q: query(read(Transform), has(Alive)) }, *fire({ commands, owner, at, random, q }) { \
  let best: Vec2 | undefined, id = owner; const kept: unknown[] = [], byId = new Map<number, unknown>();
  ${LINES.map(([code]) => code).join("\n")}
  } }));`;
  const problems = await withProject(source, checkCode);
  assert.deepEqual(problems.filter(({ severity }) => severity !== "warning"), []);
  const results = LINES.map(([code, warning], index) => {
    return { code, warning, found: problems.filter(({ place }) => place!.line === index + 2).map((it) => it.message) };
  });
  const wrong = results.filter(({ warning, found }) =>
    warning ? found.length !== 1 || !warning.test(found[0]) : found.length > 0
  );
  assert.deepEqual(wrong, []);
});

Deno.test("a part that needs another is reported if the mod never names the other", async () => {
  const messages = async (body: string) =>
    (await withProject(`${HEAD} export default defineMod((mod) => { ${body} });`, checkCode)).map((it) => it.message);
  assert.match(
    (await messages("mod.spawn([Hazard()]); mod.spawn(UiText());")).join("\n"),
    /^A Hazard hits only.*\nA widget is shown only.*$/,
  );
  assert.match(
    (await messages("mod.spawn(Hazard(), Collider.circle(1)); mod.addObserver(ContactStarted, () => {});")).join("\n"),
    /^Only an entity with Contacts.*$/,
  );
});

Deno.test("a type that is looked for is reported if nothing makes a value of it", async () => {
  const types = ["Unmade", "Spawned", "Required", "Unused"].map((name, index) =>
    `const ${name} = defineComponent({ id: "01KCY0M1STAKE500000000000${index}", name: "${name}" });`
  );
  const source = `${HEAD} ${types.join("")}
  const Unraised = defineEvent({ id: "01KCY0M1STAKE5000000000009", name: "Unraised" });
  export default defineMod((mod) => {
    mod.spawn(Spawned(), defineComponent({ id: "01KCY0M1STAKE5000000000008", name: "C", requires: [Required] })());
    mod.query(read(Unmade), withAll(Spawned, Required));
    mod.addObserver(Unraised, () => {});
  });`;
  assert.match(
    (await withProject(source, checkCode)).map(({ message }) => message).join("\n"),
    /^No entity ever has Unmade.*\nUnraised is never triggered or sent.*$/,
  );
});

Deno.test("check fires each weapon, and reports what goes wrong once, as a warning", async () => {
  const weapon = (name: string, body: string) =>
    `mod.addHeldWeapon({ name: "${name}", title: "W", icon: "icon.svg", fire({ commands }) { ${body} } });`;
  const source = `${HEAD} export default defineMod((mod) => {
    ${weapon("hasty", "for (const _ of [1, 2]) seconds(1);")}
    ${weapon("blunt", "commands.spawn(Hazard()); commands.spawn(Collider.circle(1));")}
    ${weapon("broken", "throw new Error('Jammed');")}
  });`;
  const { problems } = await withProject(source, checkMod);
  assert.match(
    problems.map(({ severity, message }) => `${severity}: ${message.split("\n")[0]}`).join("\n"),
    /^warning: Nothing waits.*\nwarning: In coroutine "broken".*Jammed\nwarning: In coroutine "blunt": a Hazard has no.*$/,
  );
});

Deno.test("a failed scenario is followed by the likely mistakes in the source", () => {
  const files = {
    "main.ts": `${HEAD}\nexport default defineMod(() => { seconds(1); });`,
    "scenario.json": { ticks: 1, mods: ["."], expect: { logs: ["done"] } },
  };
  return withMods({ a: files }, async ([folder]) => {
    const [{ failure }] = await Array.fromAsync(testMod(folder));
    assert.match(failure!, /nothing was logged\nwarning: Nothing waits for this.*\n +at main.ts:2:/);
  });
});

Deno.test("a likely mistake is shown with a scenario's result, and does not fail it as the mod's own warning does", () => {
  const modWith = (code: string) => ({
    "main.ts": `${HEAD}\nexport default defineMod((mod) => { ${code} });`,
    "scenario.json": { ticks: 30, mods: ["."] },
  });
  const a = modWith("mod.spawn(Transform(), Hazard());");
  const c = { ...a, "scenario.json": { ticks: 30, mods: ["."], expect: { logs: ["done"] } } };
  const mods = { a, b: modWith("console.warn('Low tide');"), c };
  return withMods(mods, async (folders) => {
    const [[mistaken], [warning], [failed]] = await Promise.all(
      folders.map((folder) => Array.fromAsync(testMod(folder))),
    );
    assert.equal(mistaken.failure, undefined);
    assert.match(mistaken.advice!.join("\n"), /^[^\n]*a Hazard has no Collider[^\n]*$/);
    assert.match(warning.failure!, /Low tide/);
    assert.match(failed.failure!, /a Hazard has no Collider/);
    assert.deepEqual(failed.advice, [], "the failure already lists it");
  });
});

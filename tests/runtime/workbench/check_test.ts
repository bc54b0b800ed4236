/** Tests the problems that `mod check` finds, and how it prints them. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { projectPath } from "../../../runtime/files/mod.ts";
import { modFiles, writeZip } from "../../../runtime/library/mod.ts";
import { checkMod } from "../../../runtime/workbench/check.ts";
import { formatProblem, ModFault, openProject } from "../../../runtime/workbench/mod.ts";
import { ABSENT_GLOBALS } from "../../../runtime/workbench/sandbox_types.ts";
import { ICON, type ModFiles, simulate, withMods } from "../../support/mods.ts";
import { scratchFolder } from "../../support/tasks.ts";

const mod = (body: string, top = "") =>
  `import * as sdk from "@rockpool/sdk"; ${top}\nexport default sdk.defineMod((mod) => {\n${body}\n});`;

async function problemsIn(folder: string, around: Parameters<typeof openProject>[1] = {}) {
  using cleanUp = new DisposableStack();
  const { problems } = await checkMod(await openProject(folder, around, cleanUp));
  return problems.map(({ severity, message, place }) =>
    `${severity}${place ? ` ${place.path}:${place.line}` : ""}: ${message}`
  );
}

/** Checks the first of these mods. */
const check = (mods: Record<string, ModFiles>) => withMods(mods, ([folder]) => problemsIn(folder));

function assertAll(problems: string[], patterns: RegExp[]) {
  assert.equal(problems.length, patterns.length, problems.join("\n"));
  patterns.forEach((pattern, index) => assert.match(problems[index], pattern));
}

Deno.test("types are checked against the sandbox, whatever the mod's own configuration says", async () => {
  const lines = [
    "mod.addSystem({ name: 'a', queries: { q: sdk.query(sdk.read(sdk.Velocity)) }, run: ({ q }) => q.each((v) => v.x = 1) });",
    "const never = () => [Deno.pid,",
    "document.title,",
    "setTimeout(() => {}, 1),",
    "new Intl.Collator(),",
    "console.table([])];",
    "console.log(new Set([1]).union(new Set([2])), Object.groupBy([1], String), [1].values().toArray(), { Intl: 1 }.Intl);",
  ];
  const files = {
    "main.ts": mod(lines.join("\n")),
    "tsconfig.json": { compilerOptions: { lib: ["dom"], noCheck: true } },
  };
  assertAll(await check({ a: files }), [
    /^error main.ts:3: Cannot assign to 'x' because it is a read-only/,
    /^error main.ts:4: "Deno" does not exist in a mod's sandbox/,
    /^error main.ts:5: "document" does not exist/,
    /^error main.ts:6: "setTimeout".*yield seconds/,
    /^error main.ts:7: "Intl" does not exist/,
    /^error main.ts:8: Property 'table' does not exist/,
  ]);
});

Deno.test("what check calls absent is indeed not in the sandbox", async () => {
  const { logs } = await simulate({ a: mod(`console.log(${[...ABSENT_GLOBALS].map((name) => `typeof ${name}`)});`) });
  assert.deepEqual(logs[0].text.split(" "), [...ABSENT_GLOBALS].map(() => "undefined"));
});

Deno.test("no import or reference leads the compiler out of the mod, or to a server", async () => {
  let requests = 0;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(`${++requests}`),
  );
  using outside = scratchFolder({ "secret.d.ts": 'declare const secret: "hunter2"; export type Secret = "hunter2";' });
  const path = JSON.stringify(join(outside.path, "secret.d.ts"));
  const head = `/// <reference path=${path} />\n/// <reference lib="dom" />\n/// <reference types="node" />
import type { Secret } from ${path};
import type { A } from "http://127.0.0.1:${server.addr.port}/a.ts";
import type { B } from "../b/main.ts";
const never = (): [number, number] => [secret, document.title];\n`;
  const problems = await check({ a: head + mod(""), b: "export type B = 1;" });
  assertAll(problems, [
    /main.ts:1: .*not found/,
    /main.ts:2: .*not found/,
    /main.ts:3: Cannot find type definition/,
    /main.ts:4: Cannot import .* A mod may import its own files/,
    /main.ts:5: Cannot import "http/,
    /main.ts:6: .*outside the mod's folder/,
    /main.ts:7: Cannot find name 'secret'/,
    /main.ts:7: "document" does not exist/,
  ]);
  assert.equal(requests, 0);
});

Deno.test("a dependency's types come from a sibling folder, from a bundled mod or from a zip", async () => {
  const tides = {
    "mod.json": { exports: "api.ts" },
    "api.ts": `import { defineComponent, field } from "@rockpool/sdk";
      export const Tide = defineComponent({ id: "01MA8N0000000000000000T1DE", name: "Tide", fields: { height: field.f64() } });`,
    "main.ts": mod(""),
  };
  const user = {
    "mod.json": { dependencies: { tides: "*", curse: "^1.0.0" } },
    "main.ts": mod(
      "const never = () => [Tide({ height: 1 }), Curse({ speed: 1 }),\nTide({ hight: 1 })];",
      'import { Tide } from "mod:tides"; import { Curse } from "mod:curse";',
    ),
  };
  const expected = [/main.ts:4: .*Did you mean to write 'height'/];
  using home = scratchFolder();
  await withMods({ user, tides }, async ([user, tides]) => {
    assertAll(await problemsIn(user), expected);
    home.write("tides.zip", writeZip(modFiles(tides)));
    Deno.removeSync(tides, { recursive: true });
    assertAll(await problemsIn(user), [/^error: Cannot load mod "user".*"tides".*\n.*--mods/]);
    assertAll(await problemsIn(user, { mods: [join(home.path, "tides.zip")] }), expected);
  });
});

Deno.test("assets must be there, under their exact names, and be what they claim", async () => {
  const lines = [
    "const later = () => [sdk.Sprite({ image: 'Icon.svg' }),",
    "sdk.Sound({ file: 'icon.svg' }),",
    "sdk.Sprite({ image: 'a.gif' }),",
    "['./icon.svg', 'a:icon.svg', 'other:any.svg', 1 + '-left.svg', 'gone.png']];",
  ];
  const files = {
    "main.ts": mod(lines.join("\n")),
    "bare.svg": "<svg/>",
    "cut.svg": ICON.slice(0, -3),
    "fake.png": "text",
    "fake.ogg": "text",
    "real.wav": "RIFF\0\0\0\0WAVEfmt ",
    "maps/broken.tmj": "{",
  };
  assertAll(await check({ a: files }), [
    /^error main.ts:3: "Icon.svg" differs in letter case/,
    /^error main.ts:4: "icon.svg" must be an Ogg, WAV or MP3 sound/,
    /^error main.ts:5: "a.gif" must be an SVG/,
    /^warning main.ts:6: "gone.png" is not in the mod's folder/,
    /^error: The map "a\/broken"/,
    /^error: The asset "bare.svg" .* Add xmlns/,
    /^error: The asset "cut.svg" is not well-formed/,
    /^error: The asset "fake.ogg" is not an Ogg/,
    /^error: The asset "fake.png" is not a PNG/,
  ]);
});

Deno.test("faults that only running shows are found in the sandbox, in JavaScript too", async () => {
  const js = (body: string) => ({ a: { "mod.json": { main: "main.js" }, "main.js": mod(body) } });
  assertAll(await check(js("for (;;);")), [/^error: Cannot load mod "a".*fuel/]);
  assertAll(await check(js("mod.addSystem({ name: 's', run: (c) => c.time.tick === 5 && c.no.such });")), [
    /^error: .*such.*\n {2}at main.js:3/,
  ]);
});

Deno.test("a syntax error is reported once, and an oversized source does not reach the compiler", async () => {
  assertAll(await check({ a: mod("const x = ;") }), [/^error main.ts:3: Expression expected/]);
  assertAll(await check({ a: mod(`// ${"x".repeat(1_100_000)}`) }), [/limit of 1 MiB/]);
  assertAll(await check({ a: mod("[".repeat(50_000)) }), [/nest at most 1000 deep/]);
});

Deno.test("a faulty manifest is the mod's fault, and a folder with no mod is the user's", () =>
  withMods({ a: { "main.ts": "", "mod.json": { version: "1" } } }, async ([folder], root) => {
    await assert.rejects(
      problemsIn(folder),
      (error) => error instanceof ModFault && /version must be/.test(error.message),
    );
    await assert.rejects(
      problemsIn(root),
      (error: Error) => !(error instanceof ModFault) && /Name one mod/.test(error.message),
    );
  }));

Deno.test("a problem shows its line, truncated and with control characters escaped", () => {
  const place = { path: "a.ts", line: 7, column: 3, length: 4, source: "\t(nope) \x1b" };
  assert.equal(
    formatProblem({ severity: "error", message: "No.", place }),
    "error: No.\n  at a.ts:7:3\n    7 | \t(nope) \\u001b\n      | \t ^^^^",
  );
  const long = { ...place, column: 5001, source: `${"x".repeat(5000)}nope${"x".repeat(5000)}` };
  const [code, marks] = formatProblem({ severity: "error", message: "No.", place: long }).split("\n").slice(2);
  assert.deepEqual([code.length < 140, code.indexOf("nope")], [true, marks.indexOf("^^^^")]);
});

Deno.test("the example and a bundled mod of several files have no problems", async () => {
  for (const path of ["examples/anchor-drop", "mods/kraken"]) assert.deepEqual(await problemsIn(projectPath(path)), []);
});

/**
 * Tests of bundling a mod: tree-shaking, source maps, which imports are allowed, and the messages for errors in its
 * code.
 */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import type { GuestError } from "../../../runtime/sandbox/mod.ts";
import { mod, prepare, run } from "./temp_mods.ts";

Deno.test("a bundle keeps the mod's definitions, and only the SDK's that it uses", async () => {
  const { ready } = await prepare([mod("a", {}, {
    "main.ts": `import { define, Used } from "@rockpool/sdk";
      const Own = define({ name: "OWN " + environment });
      function readableName(this: unknown) { return this; }
      export default () => [Used.name, readableName.name, typeof readableName()].join();`,
  })]);
  const { sandbox, defined } = await run(ready[0]);
  assert.deepEqual(defined, ["USED", "OWN ready"]);
  assert.equal(sandbox.call(0), "USED,readableName,undefined");
  assert.doesNotMatch(ready[0].code, /SPARE|HEAVY/);
});

Deno.test("sources may be in any encoding, and tsconfig.json and package.json are ignored", async () => {
  const { ready, refused } = await prepare([
    { "mods/tsconfig.json": "{ broken", "mods/package.json": '{ "sideEffects": false }' },
    mod("a", { main: ".\\main.ts" }, {
      "tsconfig.json": '{ "compilerOptions": { "useDefineForClassFields": false } }',
      "main.ts": Buffer.from(
        `import { a } from "./lib"; import { b } from "./b.js"; import c from "./c.json"; import "./effect.js";\r
        class Bare { x?: number }\r
        export default () => [a, b, c.text, effect, "x" in new Bare()].join();`,
        "utf16le",
      ),
      "lib/index.ts": Buffer.from('export const a = "é";', "latin1"),
      "b.ts": '\ufeffexport const b = "🐟";',
      "c.json": '{ /* note */ "text": "c", }',
      "effect.js": "globalThis.effect = 1;",
    }),
  ]);
  assert.deepEqual(refused, []);
  assert.equal((await run(ready[0])).sandbox.call(0), "é,🐟,c,1,true");
});

Deno.test("locate gives the mod's own lines, innermost first", async () => {
  const { ready: [prepared] } = await prepare([mod("a", {}, {
    "main.ts": `import { define } from "@rockpool/sdk";
import { fail } from "./lib/fail.ts";
export default (op: number) => {
  const fish = "🐟é" + op;
  fail(op, fish, define);
};`,
    "lib/fail.ts": `export function fail(op: number, fish: any, define: any): void {
  if (op === 0) throw new Error(fish);
  if (op === 1) return fish.missing.deeper;
  if (op === 2) fish.swim();
  if (op === 3) return nowhere;
  if (op === 4) define(null);
  if (op === 5) fail(op, fish, define);
  if (op === 6) fish.missing.deeper = 1;
}
//# sourceMappingURL=data:application/json;base64,${btoa('{"version":3,"sources":["x"],"mappings":"AAAA"}')}`,
  })]);
  const { sandbox } = await run(prepared);
  const places = ["2:27", "3:29", "4:22", "5:24", "6:17", "7:17", "8:22"];
  const found = places.map((_, op) => {
    try {
      return sandbox.call(op);
    } catch (error) {
      return prepared.locate((error as GuestError).guestStack);
    }
  });
  assert.deepEqual(found, places.map((place, op) => [`lib/fail.ts:${place}`, ...op === 5 ? [] : ["main.ts:5:3"]]));
  assert.deepEqual(prepared.locate("    at f (mod.js:0:0)\n    at g (mod.js:99:1)\nnonsense"), []);
});

Deno.test("faults in code are refused with their position and how to fix them", async () => {
  const cases: Record<string, [string, RegExp]> = {
    syntax: ['const a = 1;\nconst é = "🐟" +;', /Unexpected ";"\n {2}at main\.ts:2:17$/],
    outside: ['import "../good/main.ts";', /outside the mod's folder.*\n {2}at main\.ts:1:8$/],
    absolute: ['import "/good/main.ts";', /A mod may import its own files/],
    npm: ['import "valibot";', /A mod may import its own files/],
    builtin: ['import "node:fs";', /cannot import "node:fs"/],
    data: ['import "data:text/javascript,1";', /cannot import "data:/],
    internal: ['import "core";', /cannot import "core"/],
    link: ['import "./link.ts";', /"link.ts" is a link to something outside/],
    "linked-folder": ['import "./linked/main.ts";', /"linked" is a link to something outside/],
    case: ['import "./Part";', /"Part.ts" differs in letter case from the file "part.ts"/],
    typo: ['import "./prat.ts";', /Did you mean "part.ts"\?/],
    asset: ['import "./a.svg";', /To use an asset, give its path as text/],
    json: ['import "./bad.json";', /bad\.json:1:2: expected/],
    undeclared: ['import "mod:good";', /Add it to "dependencies"/],
    name: ['import { defin } from "@rockpool/sdk"; export default defin;', /"@rockpool\/sdk".*Did you mean.*"define"/],
    "no-default": ["export const a = 1;", /main\.ts has no default export/],
    computed: ["export default (name: string) =>\n  import /**/ (`../${name}`);", /main\.ts:2:3: .*cannot call import/],
    deferred: ["export default (name: string) => import.defer(`../${name}`);", /main\.ts:1:\d+: Deferred imports.*$/],
    nested: ["(".repeat(1e6), /main\.ts:1:1001: brackets may nest at most 1000 deep/],
    large: [`//${"x".repeat(1 << 20)}`, /more than the limit of 1 MiB/],
  };
  const extras = {
    "part.ts": "",
    "a.svg": "",
    "bad.json": "{",
    "link.ts": { link: "../good/main.ts" },
    "linked": { link: "../good" },
  };
  const faulty = Object.entries(cases).map(([id, [source]]) => mod(id, {}, { ...extras, "main.ts": source }));
  const { ids, reasons } = await prepare([mod("good"), ...faulty]);
  assert.deepEqual(ids, ["good"]);
  for (const [id, [, reason]] of Object.entries(cases)) assert.match(reasons[id], reason);
});

Deno.test("require() bundles no files, and import() is allowed in types and strings", async () => {
  const { ready, refused } = await prepare([mod("a", {}, {
    "main.ts": `type Other = import("./other.ts").Other;
      export default (op: Other, name: string) =>
        op ? [require("./" + name), module.require("./" + name), (0, require)("./" + name)] : "import(x)";`,
  })]);
  assert.deepEqual(refused, []);
  const { sandbox } = await run(ready[0]);
  assert.equal(sandbox.call(0), "import(x)");
  assert.throws(() => sandbox.call(1), /not a function/);
});

Deno.test("mod: imports reach a dependency's exports, and an absent optional one is empty", async () => {
  const { ready, reasons, warnings } = await prepare([
    mod("a", { dependencies: { b: "^1" }, optionalDependencies: { gone: "*", broken: "*" } }, {
      "main.ts": `import { sum } from "mod:b"; import { x } from "mod:gone"; import * as broken from "mod:broken";
        export default () => [sum, typeof x, typeof broken.y].join();`,
    }),
    mod("b", { exports: "api.ts", dependencies: { c: "*" } }, {
      "api.ts": 'import { one } from "mod:c"; import { two } from "./two.ts"; export const sum = one + two;',
      "two.ts": "export const two = 2;",
    }),
    mod("c", { exports: "api.ts" }, { "api.ts": "export const one = 1;" }),
    mod("broken", { exports: "api.ts" }, { "api.ts": "export const y = ;" }),
    mod("nosy", { dependencies: { a: "*" } }, { "main.ts": 'import "mod:a";' }),
  ]);
  assert.deepEqual(ready.map((mod) => [mod.manifest.id, mod.dependencies]), [["c", []], ["b", ["c"]], ["a", ["b"]]]);
  assert.equal((await run(ready[2])).sandbox.call(0), "3,undefined,undefined");
  assert.match(reasons.broken, /at api\.ts:1:18/);
  assert.match(reasons.nosy, /names no "exports" file/);
  assert.deepEqual(warnings, []);
});

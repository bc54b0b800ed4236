/** Test support: writes mods and a tiny SDK to a temporary folder, prepares them and runs their bundles. */
import { dirname, join } from "node:path";
import { findMods, type PreparedMod, prepareMods } from "../../../runtime/mods/mod.ts";
import { Sandbox } from "../../../runtime/sandbox/mod.ts";

export type Files = Record<string, string | Uint8Array | { link: string }>;

/** A tiny SDK, so that these tests can tell exactly what belongs in a bundle. */
const SDK: Files = {
  "sdk/mod.ts": `export * from "../engine/things.ts"; export * from "../engine/heavy.ts";`,
  "sdk/guest/environment.ts": `const setUp = Reflect.set(globalThis, "environment", "ready");`,
  "sdk/guest/boot.ts": `export function boot(mod: unknown) { Reflect.set(globalThis, "__guest", mod); }`,
  "engine/heavy.ts": `import { number } from "./sizes.ts"; export function heavy() { return number(); }`,
  "engine/sizes.ts": `export const number = () => "HEAVY";`,
  "engine/things.ts": `export const field = { f64: (value: number) => ({ value }) };
    export function define(options: { name: string }) { __host(0, 0, 0, options.name); return options; }
    export const Used = define({ name: "USED", fields: { a: field.f64(0) } });
    export const Unused: { name: string } = define({
      name: \`SPARE
var x = \${field.f64.name};\`,
      fields: { a: field.f64(Used.name.length) },
    });`,
};

/** The files of a mod in the folder of its id. */
export function mod(id: string, manifest: object = {}, files: Files = {}): Files {
  const all = {
    "mod.json": JSON.stringify({ id, name: id, version: "1.0.0", api: 1, main: "main.ts", ...manifest }),
    "main.ts": "export default () => 1;",
    ...files,
  };
  return Object.fromEntries(Object.entries(all).map(([path, content]) => [`mods/${id}/${path}`, content]));
}

export async function inFolder<T>(files: Files, work: (root: string) => T | Promise<T>): Promise<T> {
  const root = Deno.realPathSync(Deno.makeTempDirSync());
  try {
    for (const [name, content] of Object.entries(files)) {
      const path = join(root, name);
      Deno.mkdirSync(dirname(path), { recursive: true });
      if (typeof content === "string") Deno.writeTextFileSync(path, content);
      else if ("link" in content) Deno.symlinkSync(content.link, path);
      else Deno.writeFileSync(path, content);
    }
    return await work(root);
  } finally {
    Deno.removeSync(root, { recursive: true });
  }
}

export function prepare(mods: Files[], arrange = (folders: string[]) => folders) {
  return inFolder(Object.assign({}, SDK, ...mods), async (root) => {
    const result = await prepareMods(arrange(findMods(join(root, "mods"))), { sdk: join(root, "sdk") });
    const reasons = Object.fromEntries(result.refused.map(({ id, reason }) => [id, reason]));
    return { ...result, reasons, ids: result.ready.map(({ manifest }) => manifest.id) };
  });
}

/** Loads a prepared mod, whose default export becomes `__guest`. */
export async function run({ code }: PreparedMod) {
  const defined: unknown[] = [];
  const sandbox = await Sandbox.create({ host: (_op, _a, _b, text) => void defined.push(text) });
  sandbox.evaluate(code, "mod.js");
  return { sandbox, defined };
}

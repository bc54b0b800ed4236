/** Writes the types, JSON schemas and compiler options that editors use into a mod's `.rockpool` folder. */
import { createHash } from "node:crypto";
import { existsSync, lstatSync } from "node:fs";
import { dirname, join } from "node:path";
import { PACKED, projectPath, readText } from "../files/mod.ts";
import { emitDeclarations } from "./declarations.ts";
import { manifestJsonSchema, scenarioJsonSchema } from "./json_schemas.ts";
import type { Project } from "./project.ts";
import { COMPILER_OPTIONS, GLOBALS } from "./sandbox_types.ts";

/** The folder for all that depends on this machine or this release. As a dot-folder, it is not part of the mod. */
const GENERATED = ".rockpool";
const MAX_CONFIG_BYTES = 64 * 1024;

/** The files that point editors at the generated ones. They are the modder's to change and to commit. */
export const EDITOR_FILES: ReadonlyMap<string, string> = new Map([
  ["tsconfig.json", json({ extends: `./${GENERATED}/tsconfig.json` })],
  [
    "deno.json",
    json({
      importMap: `./${GENERATED}/import_map.json`,
      tasks: { mod: `deno task --quiet --config ${GENERATED}/tasks.json mod` },
      lock: false,
      fmt: { lineWidth: 120 },
    }),
  ],
]);

/** Whether the mod's configuration refers to the generated files, as that of a mod from `mod new` does. */
export function usesEditorFiles({ mod: { source } }: Project): boolean {
  return ["mod.json", ...EDITOR_FILES.keys()].some((name) => {
    const file = source.files.get(name);
    return file && file.size <= MAX_CONFIG_BYTES && readText(file.path, MAX_CONFIG_BYTES).includes(`${GENERATED}/`);
  });
}

/** Brings the types, schemas and compiler options in the mod's `.rockpool` folder up to date. */
export function refreshEditorFiles(project: Project): void {
  const files = generate(project);
  const folder = join(project.mod.source.folder, GENERATED);
  const stamp = join(folder, createHash("sha256").update(JSON.stringify([...files])).digest("hex").slice(0, 16));
  // Rewriting unchanged files would make an open editor reload the project.
  if ([stamp, ...files.keys().map((path) => join(folder, path))].every((path) => existsSync(path))) return;
  // The folder is deleted rather than overwritten, since in a stranger's mod it could hold symbolic links to anywhere.
  if (lstatSync(folder, { throwIfNoEntry: false })) Deno.removeSync(folder, { recursive: true });
  for (const [path, text] of files) {
    Deno.mkdirSync(dirname(join(folder, path)), { recursive: true });
    Deno.writeTextFileSync(join(folder, path), text);
  }
  Deno.writeTextFileSync(stamp, "");
}

function generate(project: Project): Map<string, string> {
  const { files, entries } = emitDeclarations(project);
  const imports = [...entries].map(([specifier, path]) => [specifier, `./types/${path}`]);
  const paths = Object.fromEntries(imports.map(([specifier, path]) => [specifier, [path]]));
  return new Map([
    [".gitignore", "# `mod check` writes this folder. Do not edit it.\n*\n"],
    [
      "tsconfig.json",
      json({
        compilerOptions: { ...COMPILER_OPTIONS, paths },
        files: ["./globals.d.ts"],
        include: ["../**/*"],
        // These are for Deno to run, and are no part of the mod's code.
        exclude: ["../**/*_test.ts", "../**/*.test.ts", "../node_modules"],
      }),
    ],
    ["import_map.json", json({ imports: Object.fromEntries(imports) })],
    ["tasks.json", json({ tasks: { mod: `${rockpoolCommand()} mod` }, lock: false })],
    ["globals.d.ts", GLOBALS],
    ["mod.schema.json", json(manifestJsonSchema())],
    ["scenario.schema.json", json(scenarioJsonSchema())],
    ...[...files].map(([path, text]) => [`types/${path}`, text] as const),
  ]);
}

/** The shell command that runs this copy of Rockpool from any folder. */
function rockpoolCommand(): string {
  const quoted = (path: string): string => `'${projectPath(path).replaceAll("'", `'"'"'`)}'`;
  if (!PACKED) return `deno task --quiet --config ${quoted("deno.json")}`;
  const flags = "--no-config --node-modules-dir=manual --allow-read --allow-env --allow-run";
  return `deno run ${flags} ${quoted("runtime/cli/launcher.js")}`;
}

function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

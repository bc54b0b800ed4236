/**
 * Creates a TypeScript program for a mod, on a virtual file system that holds only mods, the SDK and the standard
 * library.
 */
import { dirname, posix } from "node:path";
import ts from "typescript";
import { InputError } from "../../engine/text/mod.ts";
import { projectPath, readProjectSource, readText } from "../files/mod.ts";
import { type LinkedMod, MAX_SOURCE_BYTES, resolveImport, type SourceFile } from "../mods/mod.ts";
import type { Project } from "./project.ts";
import { COMPILER_OPTIONS, GLOBALS } from "./sandbox_types.ts";

/**
 * The compiler sees only these virtual folders, so no import in a mod can make it read other files or use the network.
 */
export const SDK_ROOT = "/rockpool/";
export const MODS_ROOT = "/mods/";
const LIB_ROOT = "/lib/";
const GLOBALS_FILE = "/globals.d.ts";

export const SDK_ENTRY = `${SDK_ROOT}sdk/mod.ts`;

/** The compiler's name for a mod's file. */
function virtualPath({ mod, path }: SourceFile): string {
  return `${MODS_ROOT}${mod.source.manifest.id}/${path}`;
}

/** The mod's file that the compiler knows by this name. */
export function modFileOf({ all }: Project, name: string): SourceFile | undefined {
  if (!name.startsWith(MODS_ROOT)) return undefined;
  const [id, ...parts] = name.slice(MODS_ROOT.length).split("/");
  const mod = all.find(({ source }) => source.manifest.id === id);
  return mod?.source.files.has(parts.join("/")) ? { mod, path: parts.join("/") } : undefined;
}

/** The compiler's name for what an import stands for. It follows the rules of the bundler. */
export function resolveSpecifier(project: Project, specifier: string, from: string): string | undefined {
  if (from.startsWith(SDK_ROOT)) return specifier.startsWith(".") ? posix.join(from, "..", specifier) : undefined;
  const importer = modFileOf(project, from);
  try {
    const target = importer && resolveImport(specifier, importer);
    return target === "sdk" ? SDK_ENTRY : typeof target === "object" ? virtualPath(target) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A TypeScript program of the mod's code, with the SDK, the dependencies' exports and the sandbox's globals. */
export function createProgram(project: Project, more: ts.CompilerOptions = {}): ts.Program {
  const options = { ...ts.convertCompilerOptionsFromJson(COMPILER_OPTIONS, "/").options, types: [], ...more };
  const read = (name: string): string | undefined => readVirtual(project, name);
  const host: ts.CompilerHost = {
    getSourceFile(name, language): ts.SourceFile | undefined {
      const text = read(name);
      return text === undefined ? undefined : ts.createSourceFile(name, text, language, name.startsWith(MODS_ROOT));
    },
    resolveModuleNameLiterals: (literals, from) =>
      literals.map(({ text }) => {
        const name = resolveSpecifier(project, text, from);
        const extension = /(\.d)?\.(m?ts|m?js|json)$/.exec(name ?? "")?.[0];
        return { resolvedModule: name && extension ? { resolvedFileName: name, extension } : undefined };
      }),
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getDefaultLibLocation: () => LIB_ROOT,
    getDefaultLibFileName: () => `${LIB_ROOT}lib.es5.d.ts`,
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    fileExists: () => false,
    readFile: () => undefined,
    writeFile: () => {},
  };
  const { mod } = project;
  const declarations = [...mod.source.files.keys()].filter((path) => path.endsWith(".d.ts"));
  const own = [mod.source.manifest.main, ...declarations].map((path) => virtualPath({ mod, path }));
  return ts.createProgram([GLOBALS_FILE, SDK_ENTRY, ...own, ...project.all.flatMap(exportsOf)], options, host);
}

/** The compiler's name for a mod's `exports` file, if it has one. */
export function exportsOf(mod: LinkedMod): string[] {
  const path = mod.source.manifest.exports;
  return path === undefined ? [] : [virtualPath({ mod, path })];
}

function readVirtual(project: Project, name: string): string | undefined {
  if (name === GLOBALS_FILE) return GLOBALS;
  const file = modFileOf(project, name);
  if (file) return readText(file.mod.source.files.get(file.path)!.path, MAX_SOURCE_BYTES, file.path);
  // The DOM's library is not available, even to a file that asks for it with a `/// <reference>`.
  const lib = /^\/lib\/(lib\.(es5|es20\d\d|decorators)[\w.]*\.d\.ts)$/.exec(name)?.[1];
  const sdk = /^\/rockpool\/((sdk|engine)\/[\w/]+\.ts)$/.exec(name)?.[1];
  if (lib) return ts.sys.readFile(`${dirname(ts.getDefaultLibFilePath({}))}/${lib}`);
  return sdk ? readProjectSource(projectPath(sdk)) : undefined;
}

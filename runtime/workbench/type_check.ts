/** Type-checks a mod's code, and rewords the compiler's errors for modders. */
import ts from "typescript";
import { InputError, quote } from "../../engine/text/mod.ts";
import { resolveImport } from "../mods/mod.ts";
import { checkAssetNames } from "./asset_names.ts";
import { findMistakes } from "./mistakes/mod.ts";
import type { Problem } from "./problem.ts";
import { createProgram, modFileOf, MODS_ROOT, SDK_ROOT } from "./program.ts";
import type { Project } from "./project.ts";
import { ABSENT_GLOBALS } from "./sandbox_types.ts";
import { descendants, placeIn, placeOf } from "./syntax.ts";

/**
 * TypeScript's error codes for an unknown name that suggest adding a library or a types package, which a mod cannot do.
 */
const UNKNOWN_HOST_NAME = new Set([2580, 2581, 2583, 2584, 2591, 2592, 2593, 2867, 2868]);
const UNKNOWN_NAME = 2304;
const UNKNOWN_MODULE = new Set([2307, 2882]);
const HOST_NAMES = /^(Deno|window|fetch|performance|crypto|structuredClone|Text(En|De)coder|URL|queueMicrotask)$/;
const TIMERS = /^(set|clear)(Timeout|Interval)$/;

/** Type-checks the mod's own code, and checks it for missing assets and likely mistakes. None of it is run. */
export function checkCode(project: Project): Problem[] {
  const program = createProgram(project);
  const own = ownFiles(project, program);
  const mistakes = findMistakes(project, program, own);
  return own.flatMap((file) => {
    const syntax = program.getSyntacticDiagnostics(file);
    const diagnostics = syntax.length > 0 ? syntax : program.getSemanticDiagnostics(file);
    return [
      ...diagnostics.map((diagnostic) => describe(project, file, diagnostic)),
      ...findAbsentGlobals(file, program),
      ...checkAssetNames(project, file),
      ...mistakes.get(file) ?? [],
    ].sort((a, b) => a.place!.line - b.place!.line);
  });
}

/** Only the likely mistakes that `checkCode` finds. */
export function checkForMistakes(project: Project): Problem[] {
  const program = createProgram(project);
  return [...findMistakes(project, program, ownFiles(project, program)).values()].flat();
}

function ownFiles(project: Project, program: ts.Program): ts.SourceFile[] {
  return program.getSourceFiles().filter(({ fileName }) =>
    modFileOf(project, fileName)?.mod === project.mod && !fileName.endsWith(".json")
  );
}

function describe(project: Project, file: ts.SourceFile, diagnostic: ts.Diagnostic): Problem {
  const { code, start = 0, length = 1, messageText } = diagnostic;
  const word = file.text.slice(start, start + length);
  let message = ts.flattenDiagnosticMessageText(messageText, "\n").replaceAll(MODS_ROOT, "").replaceAll(SDK_ROOT, "");
  // Hide the typed-array parameter of `Field`, which only distracts someone who has misspelt a field.
  message = message.replace(/Field<([^<>]*), \w+Array<ArrayBufferLike>>/g, "Field<$1>");
  if (/^["']/.test(word) && (UNKNOWN_MODULE.has(code) || UNKNOWN_HOST_NAME.has(code))) {
    message = explainImport(project, file, word.slice(1, -1)) ?? message;
  } else if (UNKNOWN_HOST_NAME.has(code) || (code === UNKNOWN_NAME && (HOST_NAMES.test(word) || TIMERS.test(word)))) {
    message = notInSandbox(word);
  }
  return { severity: "error", message, place: placeIn(file, start, length) };
}

function explainImport(project: Project, file: ts.SourceFile, specifier: string): string | undefined {
  try {
    if (resolveImport(specifier, modFileOf(project, file.fileName)!) !== "absent") return undefined;
    return `The types of the optional dependency ${quote(specifier)} cannot be found. Name its folder with --mods.`;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message.replace(/^c/, "C");
  }
}

function findAbsentGlobals(file: ts.SourceFile, program: ts.Program): Problem[] {
  return descendants(file).filter((node) => ts.isIdentifier(node) && ABSENT_GLOBALS.has(node.text))
    .filter((node) =>
      program.getTypeChecker().getSymbolAtLocation(node)?.declarations?.some((it) =>
        program.isSourceFileDefaultLibrary(it.getSourceFile())
      )
    )
    .map((node) => ({ severity: "error", message: notInSandbox(node.getText()), place: placeOf(node) }));
}

function notInSandbox(name: string): string {
  const advice = TIMERS.test(name) ? " To wait, yield seconds(…) in a coroutine." : "";
  return `${quote(name)} does not exist in a mod's sandbox.${advice}`;
}

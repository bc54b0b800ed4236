/** Checks the examples in the SDK's doc comments, which a modder sees on hover. */
import assert from "node:assert/strict";
import { globSync } from "node:fs";
import ts from "typescript";
import { projectPath } from "../../runtime/files/mod.ts";
import { COMPILER_OPTIONS, GLOBALS } from "../../runtime/workbench/sandbox_types.ts";

/** What an example may use without declaring it, besides the SDK's exports. */
const IN_SCOPE = `
  declare const mod: Mod;
  declare const { commands, world, time, random, map, physics }: SummonContext;
  declare const entity: Entity, other: Entity, fish: Entity, owner: Entity;`;

/** The types whose every method needs an example. */
const COMMON_TYPES = ["Mod", "Commands", "EntityCommands", "Query", "Physics", "MapInfo", "Random"];

const SDK = projectPath("sdk/mod.ts").replaceAll("\\", "/");
const OPTIONS = { ...ts.convertCompilerOptionsFromJson(COMPILER_OPTIONS, "/").options, types: [] };

const examples = globSync("{engine,sdk}/**/*.ts", { cwd: projectPath() }).sort().flatMap((path) => {
  const text = Deno.readTextFileSync(projectPath(path));
  return [...text.matchAll(/^ *\* ```ts\r?\n(.*?)^ *\* ```/gms)].map(({ 1: code, index }) => ({
    place: `${path}:${text.slice(0, index).split("\n").length}`,
    code: code.replace(/^ *\* ?/gm, ""),
  }));
});

/** A program of the SDK and these extra files, with the compiler options of a mod. */
function createProgram(files: Map<string, string>) {
  const host = ts.createCompilerHost(OPTIONS);
  const readFile = host.readFile;
  host.readFile = (name) => files.get(name) ?? readFile(name);
  return ts.createProgram([SDK, ...files.keys()], OPTIONS, host);
}

const sdkProgram = createProgram(new Map());
const checker = sdkProgram.getTypeChecker();
const sdkExports = checker.getExportsOfModule(checker.getSymbolAtLocation(sdkProgram.getSourceFile(SDK)!)!);

Deno.test("every example in a doc comment type-checks against the SDK", () => {
  const imports = `import { ${sdkExports.map(({ name }) => name).join(", ")} } from ${JSON.stringify(SDK)};`;
  // The last example is wrong on purpose, to show that mistakes are found.
  const mistake = { place: "mistake", code: "commands.spawn(Transform({ z9: 1 }));" };
  const all = [...examples, mistake];
  const sources = all.map(({ code }, index) => {
    const body = code.replace(/^export (default )?/gm, "");
    return [`/example_${index}.ts`, `${imports}${IN_SCOPE}\nfunction* example() {\n${body}\n}`] as const;
  });
  const program = createProgram(new Map([["/globals.d.ts", GLOBALS], ...sources]));
  const errors = sources.flatMap(([name], index) => {
    const file = program.getSourceFile(name);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(({ messageText }) =>
      `${all[index].place}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`
    );
  });
  assert.match(errors.pop()!, /^mistake: .*'z9' does not exist/);
  assert.deepEqual(errors, []);
});

Deno.test("every value that the SDK exports has an example, and so has every method of its common types", () => {
  const hasExample = (symbol: ts.Symbol) => symbol.getJsDocTags(checker).some(({ name }) => name === "example");
  const isInternal = (symbol: ts.Symbol) => symbol.getJsDocTags(checker).some(({ name }) => name === "internal");
  const missing = sdkExports.flatMap((exported) => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    if (!COMMON_TYPES.includes(exported.name)) {
      return symbol.flags & ts.SymbolFlags.Value && !hasExample(symbol) ? [exported.name] : [];
    }
    return checker.getDeclaredTypeOfSymbol(symbol).getProperties()
      .filter((member) => member.flags & ts.SymbolFlags.Method && /^[a-z]/.test(member.name))
      .filter((method) => !isInternal(method) && !hasExample(method))
      .map(({ name }) => `${exported.name}.${name}`);
  });
  assert.deepEqual(missing, []);
  assert.ok(examples.length > 100);
});

import assert from "node:assert/strict";
import ts from "typescript";
import { projectPath } from "../../runtime/files/mod.ts";

const ENTRIES = ["mod.ts", "sdk/mod.ts"];
const LIST = "tests/dist/public_api.txt";

/** A line for each export: its name, and the members of it that are not `@internal`. For a type of data, its fields. */
function describeApi() {
  const program = ts.createProgram(ENTRIES.map((entry) => projectPath(entry)), {
    allowImportingTsExtensions: true,
    module: ts.ModuleKind.Preserve,
    target: ts.ScriptTarget.ESNext,
    strict: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const isOurs = (member: ts.Symbol) =>
    !/^(#|__)/.test(member.name) && !member.getJsDocTags().some(({ name }) => name === "internal") &&
    (member.declarations ?? []).every((declaration) =>
      !declaration.getSourceFile().isDeclarationFile &&
      !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier)
    );
  const membersOf = (symbol: ts.Symbol) => {
    const types = symbol.flags & ts.SymbolFlags.Type ? [checker.getDeclaredTypeOfSymbol(symbol)] : [];
    if (symbol.flags & ts.SymbolFlags.Value) {
      const type = checker.getTypeOfSymbol(symbol);
      const fields = type.getProperty("fields");
      types.push(type, ...fields ? [checker.getTypeOfSymbol(fields)] : []);
    }
    const usual = types.length > 1 && types[0].getProperty("schema") ? ["id", "name", "fields"] : [];
    const names = types.flatMap((type, at) =>
      type.getProperties().filter((member) => isOurs(member) && !(at === 0 && usual.includes(member.name)))
    ).map(({ name }) => name);
    return [...new Set(names)].filter((name) => name !== "prototype").sort();
  };
  return ENTRIES.flatMap((entry) => {
    const exports = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(projectPath(entry))!)!,
    );
    return exports.map((symbol) => {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return [entry, symbol.name, ...membersOf(target)].join(" ");
    }).sort();
  });
}

/** The members of each export. An export may have several lines, since later members are added on a new one. */
function membersByExport(lines: string[]) {
  const members = new Map<string, string[]>();
  for (const [entry, name, ...more] of lines.map((line) => line.split(" "))) {
    members.set(`${entry} ${name}`, [...members.get(`${entry} ${name}`) ?? [], ...more]);
  }
  return members;
}

/** The lines that `known` lacks: whole lines for exports, and lines of just the missing members for the others. */
function missingFrom(known: string[], lines: string[]) {
  const knownMembers = membersByExport(known);
  return [...membersByExport(lines)].flatMap(([name, members]) => {
    const missing = members.filter((member) => !knownMembers.get(name)?.includes(member));
    return missing.length > 0 || !knownMembers.has(name) ? [[name, ...missing].join(" ")] : [];
  });
}

Deno.test("the public names are those that have been promised", () => {
  const actual = describeApi();
  const readList = () => Deno.readTextFileSync(projectPath(LIST)).trim().split(/\r?\n/);
  if (Deno.env.get("UPDATE_PUBLIC_API")) {
    const lines = [...readList(), ...missingFrom(readList(), actual)];
    Deno.writeTextFileSync(projectPath(LIST), `${lines.join("\n")}\n`);
  }
  assert.deepEqual(missingFrom(actual, readList()), [], `A name that is in ${LIST} must stay.`);
  assert.deepEqual(
    missingFrom(readList(), actual),
    [],
    "To promise a new name, run this test with UPDATE_PUBLIC_API=1.",
  );
});

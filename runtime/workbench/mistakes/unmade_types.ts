/** Finds a component or event of the mod's own that its code looks for, but never makes a value of. */
import ts from "typescript";
import type { SdkNames, SourceFinding } from "./sdk_names.ts";

/** By the function that defines the type: those that look for its values, and the message. */
const KINDS = new Map([
  ["defineComponent", {
    seekers: ["read", "write", "withAll", "added", "changed", "exists", "Add", "Insert", "get", "has", "modify"],
    describe: (name: string) => `No entity ever has ${name}, so nothing matches. Add ${name}() to a spawn or insert.`,
  }],
  ["defineEvent", {
    seekers: ["addObserver", "observe", "reader", "nextEvent"],
    describe: (name: string) =>
      `${name} is never triggered or sent, so nothing receives it. Raise ${name}() somewhere.`,
  }],
]);

/** `nodes` are those of all the mod's files. Any other use of a type, such as in `requires`, may make a value. */
export function findUnmadeTypes(nodes: readonly ts.Node[], sdk: SdkNames): SourceFinding[] {
  const isUse = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && !ts.isImportSpecifier(node.parent) && !ts.isTypeQueryNode(node.parent);
  const mentions = Map.groupBy(nodes.filter(isUse), (node) => sdk.symbolOf(node));
  return nodes.filter(ts.isVariableDeclaration).flatMap(({ name, initializer }) => {
    const kind = initializer && ts.isCallExpression(initializer) && KINDS.get(sdk.nameOf(initializer.expression) ?? "");
    if (!kind) return [];
    const uses = (mentions.get(sdk.symbolOf(name)) ?? []).filter((node) => node !== name);
    const isSought = ({ parent }: ts.Node): boolean =>
      ts.isCallExpression(parent) && kind.seekers.includes(sdk.nameOf(parent.expression) ?? "");
    return uses.length > 0 && uses.every(isSought) ? { node: uses[0], message: kind.describe(name.getText()) } : [];
  });
}

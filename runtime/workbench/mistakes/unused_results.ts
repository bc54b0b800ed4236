/** Finds code whose only purpose is its result, where that result is thrown away: a wait with no `yield`, and so on. */
import ts from "typescript";
import { possibleValues, type SdkNames, type SourceFinding } from "./sdk_names.ts";

/** The SDK's files whose functions return new values. `Random` is in neither. */
const MATHS_FILES = /^engine\/(math\/(?!random)|geometry\/|physics\/transform\.ts)/;
/** Other methods that return a changed copy, and leave the original as it is. */
const COPYING_METHODS = ["shuffled", "sorted", "sortedBy"];

/** What to do with a value, by the kind of its type. */
const VALUE_CURES: Readonly<Record<string, string>> = {
  component: "Pass it to commands.spawn, or to commands.entity(…).insert",
  resource: "Pass it to commands.insertResource",
  event: "Pass it to commands.trigger or commands.send",
};

export function findUnusedResults(node: ts.Node, sdk: SdkNames): SourceFinding[] {
  if (ts.isYieldExpression(node) && !node.asteriskToken && node.expression && isCoroutineBody(node.expression, sdk)) {
    return [{ node, message: 'This yields a generator without running it. Add a star: "yield*".' }];
  }
  if (isGeneratorFunction(node) && ts.isCallExpression(node.parent) && isResultIgnored(node, sdk)) {
    return [{ node, message: "This generator is made but never run. To wait inside a loop, use for…of." }];
  }
  const isIgnoredArrow = ts.isArrowFunction(node) && !ts.isBlock(node.body) && isResultIgnored(node, sdk);
  const unused = ts.isExpressionStatement(node) ? node.expression : isIgnoredArrow ? node.body as ts.Expression : null;
  return (unused ? possibleValues(unused) : []).flatMap((each) => {
    const message = describeUnused(each, sdk);
    return message ? { node: each, message } : [];
  });
}

function describeUnused(node: ts.Expression, sdk: SdkNames): string | undefined {
  const { checker } = sdk;
  if (ts.isPropertyAccessExpression(node) && sdk.nameOf(node) && isCallable(checker.getTypeAtLocation(node))) {
    return `This does not call ${node.name.text}. Add parentheses: ${node.name.text}().`;
  }
  const isCall = ts.isCallExpression(node);
  if (!isCall && !ts.isIdentifier(node)) return undefined;
  const typeName = sdk.typeNameOf(node);
  // A function of the mod's may do useful work, and also return one of these.
  const name = isCall ? sdk.nameOf(node.expression) : undefined;
  if (typeName === "Wait" && (name || !isCall)) return `Nothing waits for this. ${waitCure(node, "yield")}`;
  if (!isCall) return undefined;
  if (name === "nextEvent" || callsGeneratorFunction(node, sdk)) {
    return `This makes a generator, but nothing runs it. ${waitCure(node, "yield*")}`;
  }
  if (typeName === "Value" && (name || checker.getTypeAtLocation(node.expression).getProperty("schema"))) {
    const [kind] = checker.getTypeArguments(checker.getTypeAtLocation(node) as ts.TypeReference);
    if (kind?.isStringLiteral()) return `This makes a value, but does nothing with it. ${VALUE_CURES[kind.value]}.`;
  }
  const isMaths = MATHS_FILES.test(sdk.fileOf(node.expression) ?? "") &&
    !(checker.getTypeAtLocation(node).flags & ts.TypeFlags.Void);
  if (name && (isMaths || COPYING_METHODS.includes(name))) {
    return `${name} returns a new value, and changes nothing. Use its result.`;
  }
}

function waitCure(node: ts.Node, keyword: string): string {
  return isGeneratorFunction(ts.findAncestor(node.parent, ts.isFunctionLike))
    ? `Write "${keyword}" before it.`
    : `Write "${keyword}" before it, in a function* such as a weapon's callback or one given to startCoroutine.`;
}

function isCallable(type: ts.Type): boolean {
  return type.getCallSignatures().length > 0;
}

function isGeneratorFunction(node: ts.Node | undefined): node is ts.FunctionExpression {
  return node !== undefined && ts.isFunctionLike(node) && (node as ts.FunctionExpression).asteriskToken !== undefined;
}

function callsGeneratorFunction(call: ts.CallExpression, { checker }: SdkNames): boolean {
  return isGeneratorFunction(checker.getResolvedSignature(call)?.declaration);
}

/** Whether an expression is a generator, in a function that yields the SDK's waits and not some data of its own. */
function isCoroutineBody(node: ts.Expression, sdk: SdkNames): boolean {
  const { checker } = sdk;
  const type = checker.getTypeAtLocation(node);
  if (type.getSymbol()?.name !== "Generator") return false;
  const [yielded] = checker.getTypeArguments(type as ts.TypeReference);
  return (yielded?.isUnion() ? yielded.types : []).some((each) => each.getProperty("wait"));
}

/** Whether a callback is passed to something that has no use for what it returns, such as `each` or `forEach`. */
function isResultIgnored(callback: ts.Expression, { checker }: SdkNames): boolean {
  const signatures = checker.getContextualType(callback)?.getCallSignatures() ?? [];
  return signatures.length > 0 && signatures.every((each) => each.getReturnType().flags & ts.TypeFlags.Void);
}

/** Tells the rules which names and types in a mod's code are the SDK's, however they were imported or renamed. */
import ts from "typescript";
import { SDK_ROOT } from "../program.ts";

/** A likely mistake. The message says what is wrong, and then the cure. */
export interface SourceFinding {
  readonly node: ts.Node;
  readonly message: string;
}

/** Is called with every node of a mod's code. */
export type SourceRule = (node: ts.Node, sdk: SdkNames) => SourceFinding[];

export class SdkNames {
  constructor(readonly checker: ts.TypeChecker) {}

  /** The SDK's own name for the export or method that an expression refers to. */
  nameOf(node: ts.Node): string | undefined {
    const symbol = this.symbolOf(node);
    return this.#pathOf(symbol) === undefined ? undefined : symbol!.name;
  }

  /** The file that declares what an expression refers to, as in "engine/math/vec2.ts", if it is one of the SDK's. */
  fileOf(node: ts.Node): string | undefined {
    return this.#pathOf(this.symbolOf(node));
  }

  /** The name of an expression's type, if that is one of the SDK's. */
  typeNameOf(node: ts.Node): string | undefined {
    const type = this.checker.getTypeAtLocation(node);
    const symbol = type.aliasSymbol ?? type.getSymbol();
    return this.#pathOf(symbol) === undefined ? undefined : symbol!.name;
  }

  /** What an expression refers to, through any imports. */
  symbolOf(node: ts.Node): ts.Symbol | undefined {
    const { checker } = this;
    const symbol = ts.isShorthandPropertyAssignment(node.parent)
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
    const declaration = symbol?.valueDeclaration;
    // As in `const { seconds } = sdk`.
    const found = declaration && ts.isBindingElement(declaration) && ts.isObjectBindingPattern(declaration.parent)
      ? checker.getTypeAtLocation(declaration.parent).getProperty(
        (declaration.propertyName ?? declaration.name).getText(),
      )
      : symbol;
    return found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
  }

  #pathOf(symbol: ts.Symbol | undefined): string | undefined {
    const name = symbol?.declarations?.[0]?.getSourceFile().fileName;
    return name?.startsWith(SDK_ROOT) ? name.slice(SDK_ROOT.length) : undefined;
  }
}

/** The expression inside any parentheses, `!`, `as` and `satisfies`. */
export function unwrap(node: ts.Expression): ts.Expression {
  const isWrapper = ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node);
  return isWrapper ? unwrap(node.expression) : node;
}

/** The expressions that may become the value of this one: both branches of `a ? b : c`, for example. */
export function possibleValues(given: ts.Expression): ts.Expression[] {
  const node = unwrap(given);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(possibleValues);
  if (!ts.isBinaryExpression(node)) return [node];
  switch (node.operatorToken.kind) {
    case ts.SyntaxKind.AmpersandAmpersandToken:
    case ts.SyntaxKind.CommaToken:
      return possibleValues(node.right);
    case ts.SyntaxKind.BarBarToken:
    case ts.SyntaxKind.QuestionQuestionToken:
      return [node.left, node.right].flatMap(possibleValues);
    default:
      return [node];
  }
}

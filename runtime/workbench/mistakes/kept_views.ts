/** Finds a component that `each` gave to its callback, and that the callback stores for use after it has returned. */
import ts from "typescript";
import { descendants } from "../syntax.ts";
import { possibleValues, type SdkNames, type SourceFinding, unwrap } from "./sdk_names.ts";

const ASSIGNMENTS = [
  ts.SyntaxKind.EqualsToken,
  ts.SyntaxKind.QuestionQuestionEqualsToken,
  ts.SyntaxKind.BarBarEqualsToken,
  ts.SyntaxKind.AmpersandAmpersandEqualsToken,
];
/** The methods by which an array, `Set` or `Map` keeps its arguments. */
const STORING_METHODS = ["push", "unshift", "splice", "add", "set"];
const COLLECTIONS = ["Array", "Set", "Map", "WeakSet", "WeakMap"];

export function findKeptViews(node: ts.Node, sdk: SdkNames): SourceFinding[] {
  if (!ts.isCallExpression(node) || !node.arguments[0] || sdk.nameOf(node.expression) !== "each") return [];
  const callback = functionOf(node.arguments[0], sdk.checker);
  if (!callback) return [];
  const search = new KeptViewSearch(callback, sdk.checker);
  return descendants(callback).flatMap((each) => search.viewsStoredBy(each)).map((view) => ({
    node: view,
    message: `"${view.getText()}" is valid only during this call of each's callback, but is stored outside it. ` +
      `Store a copy, { ...${view.getText()} }, or its entity, or loop with for…of.`,
  }));
}

/** The function that an argument is, or names. */
function functionOf(given: ts.Expression, checker: ts.TypeChecker): ts.FunctionLikeDeclaration | undefined {
  const node = unwrap(given);
  const declared = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : node;
  const found = declared && ts.isVariableDeclaration(declared) ? declared.initializer : declared;
  return found && (ts.isArrowFunction(found) || ts.isFunctionExpression(found) || ts.isFunctionDeclaration(found))
    ? found
    : undefined;
}

class KeptViewSearch {
  readonly #callback: ts.FunctionLikeDeclaration;
  readonly #checker: ts.TypeChecker;

  constructor(callback: ts.FunctionLikeDeclaration, checker: ts.TypeChecker) {
    this.#callback = callback;
    this.#checker = checker;
  }

  /** The views that this node assigns or adds to something that outlives the callback. */
  viewsStoredBy(node: ts.Node): ts.Identifier[] {
    if (ts.isBinaryExpression(node) && ASSIGNMENTS.includes(node.operatorToken.kind)) {
      return this.#viewsAssigned(unwrap(node.left), unwrap(node.right));
    }
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return [];
    const { expression: receiver, name } = node.expression;
    if (!STORING_METHODS.includes(name.text) || !this.#isOutside(receiver)) return [];
    const typeName = this.#checker.getTypeAtLocation(receiver).getNonNullableType().getSymbol()?.name ?? "";
    return COLLECTIONS.includes(typeName) ? node.arguments.flatMap((each) => this.#viewsIn(each)) : [];
  }

  #viewsAssigned(target: ts.Expression, value: ts.Expression): ts.Identifier[] {
    if (!ts.isArrayLiteralExpression(target)) return this.#isOutside(target) ? this.#viewsIn(value) : [];
    // As in `[best, seat] = [at, fish.seat]`.
    if (!ts.isArrayLiteralExpression(value)) return [];
    return target.elements.slice(0, value.elements.length)
      .flatMap((each, index) => this.#viewsAssigned(each, value.elements[index]));
  }

  /** The views that an expression is, or holds in an array or object. Spreading a view copies it. */
  #viewsIn(given: ts.Expression, followed: readonly ts.Node[] = []): ts.Identifier[] {
    return possibleValues(given).flatMap((node): ts.Identifier[] => {
      if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap((each) => this.#viewsIn(each, followed));
      if (ts.isObjectLiteralExpression(node)) {
        return node.properties.flatMap((each) => {
          const value = ts.isPropertyAssignment(each)
            ? each.initializer
            : ts.isShorthandPropertyAssignment(each) && each.name;
          return value ? this.#viewsIn(value, followed) : [];
        });
      }
      const declaration = ts.isIdentifier(node) && this.#declarationOf(node);
      if (!declaration || !this.#isInside(declaration) || followed.includes(declaration)) return [];
      if (ts.isParameter(declaration)) {
        const type = this.#checker.getTypeAtLocation(node).getNonNullableType();
        return declaration.parent === this.#callback && type.flags & ts.TypeFlags.Object ? [node as ts.Identifier] : [];
      }
      const isConstant = ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
      return isConstant && declaration.initializer
        ? this.#viewsIn(declaration.initializer, [...followed, declaration])
        : [];
    });
  }

  /** Whether an expression such as `a`, `a.b` or `a[0]` starts from a variable that is declared outside the callback. */
  #isOutside(given: ts.Expression): boolean {
    const node = unwrap(given);
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      return this.#isOutside(node.expression);
    }
    const declaration = ts.isIdentifier(node) && this.#declarationOf(node);
    return node.kind === ts.SyntaxKind.ThisKeyword || (!!declaration && !this.#isInside(declaration));
  }

  #isInside(node: ts.Node): boolean {
    return ts.findAncestor(node, (each) => each === this.#callback) !== undefined;
  }

  #declarationOf(name: ts.Identifier): ts.Node | undefined {
    const symbol = ts.isShorthandPropertyAssignment(name.parent)
      ? this.#checker.getShorthandAssignmentValueSymbol(name.parent)
      : this.#checker.getSymbolAtLocation(name);
    return symbol?.valueDeclaration;
  }
}

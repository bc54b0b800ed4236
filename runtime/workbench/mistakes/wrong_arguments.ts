/** Finds arguments of the SDK that have the right type, but are in the wrong unit or are bound to be ignored. */
import ts from "typescript";
import { type SdkNames, type SourceFinding, unwrap } from "./sdk_names.ts";

/** A mistake in one argument of a call. */
interface ArgumentRule {
  /** The SDK's names for the functions that it applies to. */
  readonly callees: readonly string[];
  /** The argument's position, or the name of a field of the first argument. */
  readonly argument: number | string;
  /** Returns the message if the argument is wrong. */
  describe(node: ts.Expression, sdk: SdkNames): string | false;
}

/** Makes a rule for an argument that is written as a number. */
function numberRule(isWrong: (value: number) => boolean, message: (value: number) => string): ArgumentRule["describe"] {
  return (node) => {
    const value = Number(node.getText().replaceAll("_", ""));
    return Number.isFinite(value) && isWrong(value) && message(value);
  };
}

const IN_DEGREES = numberRule(
  (angle) => Math.abs(angle) >= 30 && Math.abs(angle) <= 360 && angle % 15 === 0,
  (angle) => `Angles are in radians, and ${angle} looks like degrees. Write ${angle} * Math.PI / 180.`,
);
const NOT_A_FRACTION = numberRule(
  (value) => value >= 10,
  (value) => `This goes from 0 to 1, so ${value} counts as 1. Write a fraction, such as 0.5.`,
);

const RULES: readonly ArgumentRule[] = [
  { callees: ["Transform"], argument: "rotation", describe: IN_DEGREES },
  { callees: ["Particles", "Emitter"], argument: "direction", describe: IN_DEGREES },
  { callees: ["Particles", "Emitter"], argument: "spread", describe: IN_DEGREES },
  { callees: ["fromAngle", "radians"], argument: 0, describe: IN_DEGREES },
  { callees: ["rotate"], argument: 1, describe: IN_DEGREES },
  { callees: ["chance"], argument: 0, describe: NOT_A_FRACTION },
  { callees: ["Sprite"], argument: "alpha", describe: NOT_A_FRACTION },
  { callees: ["Sound"], argument: "volume", describe: NOT_A_FRACTION },
  { callees: ["Body"], argument: "friction", describe: NOT_A_FRACTION },
  {
    callees: ["Sound", "Shake", "Particles", "Emitter"],
    argument: "seconds",
    describe: numberRule(
      (value) => value >= 50,
      (value) => `An effect lasts 5 seconds at most, and ${value} looks like milliseconds. Write ${value / 1000}.`,
    ),
  },
  {
    callees: ["ticks"],
    argument: 0,
    describe: numberRule(
      (value) => value > 0 && value < 1,
      (value) => `This waits for one tick, which is 1/60 of a second. Write seconds(${value}).`,
    ),
  },
  {
    callees: ["GlobalTransform"],
    argument: 0,
    describe: () => "GlobalTransform is computed from Transform, so this value is overwritten. Use Transform.",
  },
  {
    callees: ["entity"],
    argument: 0,
    describe(node, sdk): string | false {
      const method = node.parent.parent;
      const isDespawned = ts.isPropertyAccessExpression(method) && ["despawn", "tryDespawn"].includes(method.name.text);
      return isDespawned && ["owner", "victim", "killer"].includes(sdk.nameOf(unwrap(node)) ?? "") &&
        "Despawning a fish is no kill: the game rebuilds it with all its lives. Trigger Strike on it.";
    },
  },
  {
    callees: ["modify"],
    argument: 1,
    describe: (node, sdk) =>
      returnsNewValue(node, sdk) &&
      "modify ignores what its callback returns. Assign to the argument, as in (value) => value.x = 1.",
  },
];

export function findWrongArguments(node: ts.Node, sdk: SdkNames): SourceFinding[] {
  if (ts.isForInStatement(node) && ["Query", "Reader"].includes(sdk.typeNameOf(node.expression) ?? "")) {
    return [{ node: node.expression, message: "for…in gives no rows or events. Write for…of." }];
  }
  if (!ts.isCallExpression(node) || node.arguments.length === 0) return [];
  const name = sdk.nameOf(node.expression);
  return RULES.filter(({ callees }) => name !== undefined && callees.includes(name)).flatMap((rule) => {
    const argument = argumentOf(node, rule.argument);
    const message = argument && rule.describe(argument, sdk);
    return message ? { node: argument, message } : [];
  });
}

function argumentOf({ arguments: all }: ts.CallExpression, which: number | string): ts.Expression | undefined {
  if (typeof which === "number") return all[which];
  const fields = ts.isObjectLiteralExpression(all[0]) ? all[0].properties.filter(ts.isPropertyAssignment) : [];
  return fields.find(({ name }) => name.getText() === which)?.initializer;
}

/** Whether a callback does nothing but return an object literal or a component's value. */
function returnsNewValue(callback: ts.Expression, sdk: SdkNames): boolean {
  if (!ts.isArrowFunction(callback) && !ts.isFunctionExpression(callback)) return false;
  const { body } = callback;
  const first = ts.isBlock(body) ? body.statements[0] : undefined;
  const result = ts.isBlock(body) ? first && ts.isReturnStatement(first) && first.expression : body;
  return !!result && (ts.isObjectLiteralExpression(unwrap(result)) || sdk.typeNameOf(result) === "Value");
}

/** A JSON parser for files that people edit. It accepts comments and trailing commas, and explains syntax errors. */
import { type ParseErrorCode, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "./input_error.ts";
import { quote } from "./plain_text.ts";

/** How deep arrays and objects may nest, so that code that walks a parsed value cannot overflow the stack. */
const MAX_JSON_DEPTH = 64;
/** The depth limit for files that wrap a mod's stored values, which may themselves be `MAX_JSON_DEPTH` deep. */
export const MAX_STORED_JSON_DEPTH = 2 * MAX_JSON_DEPTH;

const PROBLEMS: Partial<Record<string, string>> = {
  InvalidNumberFormat: "this is not a valid number",
  UnexpectedEndOfNumber: "this number is incomplete",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: 'expected ":" after the key',
  CommaExpected: 'expected "," before this',
  CloseBraceExpected: 'expected "}" to close the object',
  CloseBracketExpected: 'expected "]" to close the list',
  EndOfFileExpected: "expected the file to end here",
  UnexpectedEndOfComment: 'this comment has no closing "*/"',
  UnexpectedEndOfString: "this text has no closing quote on its line",
  InvalidUnicode: "\\u must be followed by four hexadecimal digits",
  InvalidEscapeCharacter: 'this text has an unknown escape. Write a backslash as "\\\\", or use "/" in paths',
  InvalidCharacter: "this text holds a control character. Write a tab as \\t",
};

type Container = unknown[] | Record<string, unknown>;

/**
 * Parses JSON that may have comments and trailing commas.
 * @throws {InputError} with the file, line and column of the first error.
 */
export function parseJson(text: string, fileName: string, maxDepth: number = MAX_JSON_DEPTH): unknown {
  if (text.trim() === "") throw new InputError(`${fileName} is empty. It should hold JSON.`);
  const root: unknown[] = [];
  const open: Container[] = [root];
  let key = "";

  function fail(problem: string, line: number, column: number): never {
    throw new InputError(`${fileName}:${line + 1}:${column + 1}: ${problem}.`);
  }
  function add(value: unknown): void {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    // Plain assignment would let the key "__proto__" replace the object's prototype.
    else Object.defineProperty(parent, key, { value, writable: true, enumerable: true, configurable: true });
  }
  function begin(container: Container, line: number, column: number): void {
    if (open.length > maxDepth) fail(`values may nest at most ${maxDepth} deep`, line, column);
    add(container);
    open.push(container);
  }

  visit(text, {
    onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
    onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onObjectProperty: (name) => void (key = name),
    onLiteralValue: add,
    onError: (code, offset, length, line, column) =>
      fail(describe(code, text.slice(offset, offset + length)), line, column),
  }, { allowTrailingComma: true });
  return root[0];
}

function describe(code: ParseErrorCode, token: string): string {
  return PROBLEMS[printParseErrorCode(code)] ??
    `${quote(token)} is not valid JSON. Keys and text go in straight double quotes`;
}

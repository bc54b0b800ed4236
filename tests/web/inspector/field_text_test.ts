/** Tests how the inspector formats and parses field values. */
import assert from "node:assert/strict";
import type { FieldValue } from "../../../engine/protocol/inspector_requests.ts";
import { formatField, parseField } from "../../../web/inspector/field_text.ts";
import { formatTime } from "../../../web/inspector/format.ts";

Deno.test("a value survives being formatted and parsed", () => {
  const values: [string, FieldValue][] = [
    ["f64", 0.1 + 0.2],
    ["f64", -1e-21],
    ["entity", 4_194_310],
    ["entity", null],
    ["string", '  spaced, "quoted" '],
    ["list", []],
    ["list", [[1, 2], []]],
    ["list", ["a,b", "[ c ]", "d\n e"]],
  ];
  for (const [kind, value] of values) {
    assert.deepEqual(parseField({ kind }, formatField({ kind, value }, true)), { value });
  }
});

Deno.test("numbers are read as people type them, and invalid text is rejected", () => {
  const read = (kind: string, text: string) => (parseField({ kind }, text) as { value?: unknown }).value;
  assert.deepEqual([" 12 ", "1,5", "0xff", "1e3"].map((text) => read("f64", text)), [12, 1.5, 255, 1000]);
  const bad = { f64: ["", "fast", "1,000", "1e999"], entity: ["-1", "fish"], list: ["1", "[1,", "[[[1]]]", "[{}]"] };
  for (const [kind, texts] of Object.entries(bad)) {
    for (const text of texts) assert.equal(read(kind, text), undefined, `${kind} ${text}`);
  }
});

Deno.test("numbers and times are shown briefly", () => {
  const shown = [0.1 + 0.2, 1234.56789, 0.000012].map((value) => formatField({ kind: "f64", value }, false));
  assert.deepEqual(shown, ["0.3", "1234.568", "0.000012"]);
  assert.deepEqual([0, 3599, 3615].map(formatTime), ["0:00.00", "0:59.98", "1:00.25"]);
});

/** Tests text decoding, JSON parsing, spelling suggestions, escaping and schema validation. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import * as v from "valibot";
import { decodeText, didYouMean, parseJson, plainText, validate } from "../../../engine/text/mod.ts";

Deno.test("every encoding and line ending decodes to the same text", () => {
  const text = '{\n"name": "Café €"\n}';
  const crlf = text.replaceAll("\n", "\r\n");
  for (const source of [text, crlf, text.replaceAll("\n", "\r"), `\ufeff${crlf}`, `\ufeff\ufeff${text}`]) {
    assert.equal(decodeText(Buffer.from(source, "utf8")), text);
    assert.equal(decodeText(Buffer.from(source, "utf16le")), text);
    assert.equal(decodeText(Buffer.from(source, "utf16le").swap16()), text);
  }
  assert.equal(decodeText(Buffer.from(crlf.replace("€", "\x80"), "latin1")), text);
  assert.equal(decodeText(Uint8Array.of(...Buffer.from(text), 0x92)), `${text}\ufffd`);
  assert.equal(decodeText(Buffer.from('"\ufffd"')), '"\ufffd"');
  assert.equal(decodeText(new Uint8Array()), "");
});

Deno.test("JSON reads as JSON.parse reads it, and may have comments and trailing commas", async () => {
  await fc.assert(fc.property(fc.json(), (text) => assert.deepEqual(parseJson(text, "a"), JSON.parse(text))), {
    seed: 1,
  });
  assert.deepEqual(parseJson('// hi\n{ "a": [1, /* two */ 2,], }', "a"), { a: [1, 2] });
  assert.deepEqual(Object.keys(parseJson('{"__proto__": {"x": 1}}', "a") as object), ["__proto__"]);
});

Deno.test("broken JSON is refused with its line and column", () => {
  assert.throws(() => parseJson('{\n  "a": 1\n  "b": 2\n}', "a.json"), /a\.json:3:3: expected ","/);
  assert.throws(() => parseJson("{ a: 1 }", "a.json"), /a\.json:1:3: "a" is not valid JSON/);
  assert.throws(() => parseJson(" \n", "a.json"), /a\.json is empty/);
  assert.throws(() => parseJson("[".repeat(1e6), "a.json"), /nest at most 64 deep/);
  assert.ok(parseJson("[".repeat(64) + "]".repeat(64), "a.json"));
});

Deno.test("didYouMean suggests only what is close", () => {
  const known = ["id", "name", "main", "dependencies", "authors"];
  const found = ["nmae", "Name", "dependancies", "author", "zebra", "x"].map((word) =>
    didYouMean(word, known).split('"')[1]
  );
  assert.deepEqual(found, ["name", "name", "dependencies", "authors", undefined, undefined]);
});

Deno.test("plainText escapes control characters", () => {
  assert.equal(plainText("a\x1b[2J\r\x9b\u202e\n\t🐟"), "a\\u001b[2J\\u000d\\u009b\\u202e\n\t🐟");
});

const Scenario = v.object({
  ticks: v.pipe(v.number(), v.integer(), v.minValue(0)),
  players: v.optional(v.pipe(
    v.array(v.object({ bot: v.optional(v.union([v.boolean(), v.picklist(["easy", "hard"])])) })),
    v.maxLength(2),
  )),
});

Deno.test("validate warns of unknown keys at any depth", () => {
  assert.deepEqual(validate(Scenario, { $schema: "x", ticks: 1, players: [{}, { bots: true }] }, "s.json"), {
    value: { ticks: 1, players: [{}, {}] },
    warnings: ['s.json: The key players[1].bots is unknown, and is ignored. Did you mean "bot"?'],
  });
});

Deno.test("validate names the key, the rule and the value", () => {
  const cases: [unknown, string][] = [
    [null, "the content must be an object, but is null."],
    [{ ticks: "5" }, 'ticks must be a number, but is "5".'],
    [{ ticks: -1 }, "ticks must be at least 0, but is -1."],
    [{ tick: 1 }, 'ticks is missing. The key tick is unknown, and is ignored. Did you mean "ticks"?'],
    [{ ticks: 1, players: [{}, {}, {}] }, "players must have at most 2 entries, but is a list of 3."],
    [
      { ticks: 1, players: [{ bot: "hrad" }] },
      'players[0].bot must be true or false or "easy" or "hard", but is "hrad". Did you mean "hard"?',
    ],
  ];
  for (const [input, message] of cases) {
    assert.throws(() => validate(Scenario, input, "s.json"), { message: `s.json: ${message}` });
  }
});

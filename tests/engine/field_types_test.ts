import assert from "node:assert/strict";
import { projectPath } from "../../runtime/files/mod.ts";
import { generateFieldTypes } from "../../tools/field_types.ts";

Deno.test("the generated field types match the definitions", async () => {
  const files = await generateFieldTypes();
  assert.match(files.get("engine/game/field_types.ts")!, /Hazard: \{[^}]*\*\/\n +delay: Field<number/);
  for (const [path, text] of files) {
    assert.equal(Deno.readTextFileSync(projectPath(path)), text, `${path} is out of date. Run: deno task generate`);
  }
});

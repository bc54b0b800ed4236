import assert from "node:assert/strict";
import { reasonOf } from "../../../web/session/refusal.ts";

Deno.test("the server's reason is shown, and a proxy's page is not", async () => {
  assert.equal(await reasonOf(new Response("There is no round 9.", { status: 404 })), "There is no round 9.");
  const page = new Response("<h1>Bad gateway</h1>", { status: 502, headers: { "Content-Type": "text/html" } });
  assert.equal(await reasonOf(page), "The server refused (status 502).");
});

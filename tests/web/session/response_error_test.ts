/** Tests the messages that the page shows for failed HTTP requests. */
import assert from "node:assert/strict";
import { errorMessageOf } from "../../../web/session/response_error.ts";

Deno.test("the server's reason is shown, and a proxy's page is not", async () => {
  assert.equal(await errorMessageOf(new Response("There is no round 9.", { status: 404 })), "There is no round 9.");
  const page = new Response("<h1>Bad gateway</h1>", { status: 502, headers: { "Content-Type": "text/html" } });
  assert.equal(await errorMessageOf(page), "The server refused (status 502).");
});

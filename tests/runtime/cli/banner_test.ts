import assert from "node:assert/strict";
import { encode } from "uqr";
import { banner } from "../../../runtime/cli/banner.ts";

const url = "http://127.0.0.1:8000/";

Deno.test("on loopback the banner is one line", () => {
  assert.equal(banner({ url, hostUrl: url, joinUrls: [] }, { color: true }).split("\n").length, 1);
});

Deno.test("the banner's QR code is the first join link, drawn in its light modules, and never has the key", () => {
  const joinUrls = ["http://192.168.1.20:8000/", "http://172.17.0.1:8000/"];
  const text = banner({ url, hostUrl: `${url}#key=secret`, joinUrls }, { color: false });
  const rows = text.split("\n").filter((line) => /^[█▀▄ ]+$/.test(line));
  const dark = rows.flatMap((row) => ["▄ ", "▀ "].map((marks) => [...row].map((mark) => marks.includes(mark))));
  const { data } = encode(joinUrls[0], { border: 2 });
  assert.deepEqual(dark.slice(0, data.length), data);
  for (const link of joinUrls) assert.ok(text.includes(link));
  assert.equal(text.split("secret").length, 2);
});

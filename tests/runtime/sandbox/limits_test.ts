/** Tests that the sandbox's fuel, memory and stack limits stop runaway code, and that execution is deterministic. */
import assert from "node:assert/strict";
import { MAX_FUEL, MAX_MEMORY_BYTES } from "../../../runtime/sandbox/mod.ts";
import { sandboxWith } from "./create_sandbox.ts";

const NESTED = "let deep = []; for (let i = 0; i < 2e4; i++) deep = [deep];";

const RUNAWAYS = {
  fuel: {
    "a plain loop": "for (;;);",
    "a loop that catches": "for (;;) try { for (;;); } catch {} finally { continue; }",
    "fill": "const big = new Uint8Array(1e6); for (;;) big.fill(1);",
    "copyWithin": "const big = new Uint8Array(1e6); for (;;) big.copyWithin(0, 1);",
    "sort": "Array.from({ length: 2e4 }, (_, i) => -i).sort();",
    "indexOf on an array-like": "Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1);",
    "regex backtracking": "/(a+)+b/.test('a'.repeat(99));",
    "string repeat": "'ab'.repeat(2e7);",
    "BigInt": "(7n ** 300000n).toString();",
    "a promise chain": "(function next() { Promise.resolve().then(next); })();",
    "an async loop": "(async () => { for (;;) await 0; })();",
    "calls to the host": "const long = 'x'.repeat(1e5); for (;;) __host(0, 0, 0, long);",
    "a getter on what was thrown": "throw { get message() { for (;;); } };",
  },
  memory: {
    "typed arrays": "const kept = []; for (;;) kept.push(new Uint8Array(1e6));",
    "objects": "const kept = []; for (;;) kept.push({ a, b, op, text });",
    "strings": "const kept = []; for (;;) kept.push('x'.repeat(1e6));",
    "a map": "const kept = new Map(); for (let i = 0;; i++) kept.set(i, i);",
    "a hoard that catches": "const kept = []; try { for (;;) kept.push(new Uint8Array(1e6)); } catch { return 1; }",
    "one huge buffer": "try { new ArrayBuffer(2 ** 31 - 1); } catch { return 1; }",
    "a resized buffer": "try { new ArrayBuffer(8, { maxByteLength: 2e9 }).resize(2e9); } catch { return 1; }",
  },
  stack: {
    "parsing deep JSON": "JSON.parse('['.repeat(1e5));",
    "writing deep JSON": `${NESTED} JSON.stringify(deep);`,
    "deep source": "eval('('.repeat(1e5));",
  },
};

for (const [limit, programs] of Object.entries(RUNAWAYS)) {
  for (const [name, program] of Object.entries(programs)) {
    Deno.test(`the ${limit} limit stops ${name}, and restore revives the sandbox`, async () => {
      const sandbox = await sandboxWith(`if (op === 1) return 42; ${program}`);
      sandbox.fuel = limit === "fuel" ? 1e6 : MAX_FUEL;
      const before = sandbox.snapshot();
      assert.throws(() => sandbox.call(0), { name: "SandboxTrap", limit });
      assert.ok(sandbox.memoryBytes <= MAX_MEMORY_BYTES);
      sandbox.fuel = 1e6;
      assert.throws(() => sandbox.call(1), { name: "SandboxTrap", limit });
      sandbox.restore(before);
      assert.deepEqual(sandbox.snapshot(), before);
      assert.equal(sandbox.call(1), 42);
    });
  }
}

Deno.test("runaway recursion is the guest's own error, with a line", async () => {
  const sandbox = await sandboxWith(`const object = { get x() { return object.x; } };
    const ways = [function f() { f(); }, function f() { [1].map(f); }, () => object.x,
      () => (function* f() { yield* f(); })().next(), () => new (class A { constructor() { new A(); } })()];
    if (op === 9) return (function depth(n) { return n && depth(n - 1) + 1; })(500);
    ways[op]();`);
  for (let way = 0; way < 5; way++) {
    assert.throws(() => sandbox.call(way), {
      name: "GuestError",
      message: /stack overflow/,
      guestStack: /guest\.js:\d/,
    });
  }
  assert.equal(sandbox.call(9), 500);
});

Deno.test("a guest may use nearly all of its memory", async () => {
  assert.equal((await sandboxWith("return new Uint8Array(56 << 20).length;")).call(0), 56 << 20);
});

Deno.test("the host's charges stop the guest, however large they are", async () => {
  for (const charge of [2e7, 2 ** 32, Infinity, NaN]) {
    const sandbox = await sandboxWith("__host(0); return 1;", () => void (sandbox.fuel -= charge));
    assert.throws(() => sandbox.call(0), { limit: "fuel" });
  }
});

Deno.test("separate sandboxes spend the same fuel and see no clock, zone or entropy", async () => {
  const program = `const seen = new Map();
    for (let i = 0; i < 500; i++) seen.set({}, Math.random());
    return JSON.stringify([Date.now(), new Date(2020, 6, 1).toString(), [...seen.values()].sort()]);`;
  const [first, second] = [await sandboxWith(program), await sandboxWith(program)];
  const answer = first.call(0);
  assert.match(String(answer), /^\[0,"Wed Jul 01 2020 00:00:00 GMT\+0000"/);
  assert.equal(second.call(0), answer);
  assert.deepEqual(second.snapshot(), first.snapshot());
});

Deno.test("large buffers that only a cycle holds are collected in time", async () => {
  const sandbox = await sandboxWith(`const grid = new Uint8Array(100_000);
    const visit = (n) => n && grid[n] + visit(n - 1);
    return visit(3);`);
  sandbox.fuel = MAX_FUEL;
  for (let tick = 0; tick < 2000; tick++) sandbox.call(0);
  assert.ok(sandbox.memoryBytes < 16 << 20);
});

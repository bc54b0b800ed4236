/** Tests of `Sandbox`: values and errors that cross the boundary, nested calls, shared buffers and snapshots. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { HostCallError, MAX_FUEL, MAX_TEXT_LENGTH, Sandbox } from "../../../runtime/sandbox/mod.ts";
import { sandboxWith } from "./create_sandbox.ts";

Deno.test("numbers and strings cross both ways intact", async () => {
  const sandbox = await sandboxWith("return __host(op, a, b, text);", (_op, a, _b, text) => text ?? a);
  const odd = new Float64Array(new Uint32Array([8, 0xfff80001]).buffer)[0];
  for (const number of [0, -0, -1, 2 ** 31, -(2 ** 31), 2 ** 53, 0.1, 5e-324, -Infinity, NaN, odd]) {
    assert.equal(sandbox.call(0, number), number);
  }
  for (
    const text of ["", "a", "a\0b", "é", "\ufeff🐟", "\ud800", "€".repeat(5000), "a\0".repeat(99), "a".repeat(99) + "é"]
  ) {
    assert.equal(sandbox.call(0, 0, 0, text), text);
  }
  await fc.assert(fc.property(fc.double(), (number) => Object.is(sandbox.call(0, number), number)), { seed: 1 });
  await fc.assert(fc.property(fc.string({ unit: "binary" }), (text) => sandbox.call(0, 0, 0, text) === text), {
    seed: 1,
  });
});

Deno.test("the host's strings are ordinary strings, and long concatenations come out whole", async () => {
  const sandbox = await sandboxWith(`if (op === 0) return Number({ "é€\\0": 1, "é": 1 }[text] === 1);
    return text.repeat(9000) + "-".repeat(9000);`);
  assert.deepEqual([sandbox.call(0, 0, 0, "é€\0"), sandbox.call(0, 0, 0, "é")], [1, 1]);
  assert.equal(sandbox.call(1, 0, 0, "€"), "€".repeat(9000) + "-".repeat(9000));
});

Deno.test("values other than numbers and strings arrive as 0 or undefined", async () => {
  const seen: unknown[] = [];
  const sandbox = await sandboxWith("__host(); __host('1', {}, 1n, 5); return {};", (...args) => void seen.push(args));
  assert.equal(sandbox.call(0), undefined);
  assert.deepEqual(seen, [[0, 0, 0, undefined], [0, 0, 0, undefined]]);
});

Deno.test("text past the limit is rejected, and the sandbox stays usable", async () => {
  const sandbox = await sandboxWith(
    "if (op === 1) __host(0, 0, 0, 'x'.repeat(a)); else if (op === 2) __host(0); return 'x'.repeat(a);",
    () => "x".repeat(MAX_TEXT_LENGTH + 1),
  );
  sandbox.fuel = MAX_FUEL;
  for (const op of [0, 1, 2]) {
    assert.throws(() => sandbox.call(op, MAX_TEXT_LENGTH + 1), { name: "GuestError", message: /The most is 4194304/ });
  }
  assert.throws(() => sandbox.call(0, 0, 0, "x".repeat(MAX_TEXT_LENGTH + 1)), HostCallError);
  assert.equal(sandbox.call(0, MAX_TEXT_LENGTH), "x".repeat(MAX_TEXT_LENGTH));
});

Deno.test("whatever the guest throws is described", async () => {
  const sandbox = await sandboxWith("eval(text);");
  const cases = {
    "throw new Error('boom')": "boom",
    "null.x": "TypeError: cannot read property 'x' of null",
    "throw 'text'": "text",
    "throw null": "null",
    "throw { code: 7 }": '{"code":7}',
    "throw { get message() { throw 1; } }": "a value that cannot be shown",
    "throw new Error('x'.repeat(1e5))": "x".repeat(2000),
    "(async () => { await 0; throw new Error('late'); })()": "late",
    "Promise.reject(1); Promise.reject(2)": "1",
  };
  for (const [code, message] of Object.entries(cases)) {
    assert.throws(() => sandbox.call(0, 0, 0, code), { name: "GuestError", message });
  }
  assert.equal(sandbox.call(0, 0, 0, "(async () => { try { await Promise.reject(1); } catch {} })()"), undefined);
  assert.throws(() => sandbox.evaluate("\nlet x = ;", "bad.js"), {
    message: /^SyntaxError/,
    guestStack: /bad\.js:2:9/,
  });
});

Deno.test("promise jobs run at the end of the outermost call, even after a throw", async () => {
  const order: number[] = [];
  const sandbox: Sandbox = await sandboxWith(
    "Promise.resolve().then(() => __host(op + 10)); __host(op); if (op === 1) throw new Error('x');",
    (op) => {
      order.push(op);
      if (op === 1) order.push(Number(sandbox.call(2) ?? 3));
      return undefined;
    },
  );
  assert.throws(() => sandbox.call(1), { message: "x" });
  assert.deepEqual(order, [1, 2, 3, 11, 12]);
});

Deno.test("the guest can catch a HostCallError, and any other throw from the host kills the sandbox", async () => {
  const bug = new TypeError("host bug");
  const sandbox = await sandboxWith(
    "try { __host(op); } catch (e) { return e instanceof Error && e.message + e.stack; }",
    (op) => {
      throw op === 0 ? new HostCallError("No.") : bug;
    },
  );
  assert.match(String(sandbox.call(0)), /^No\..*guest\.js:2/s);
  assert.throws(() => sandbox.call(1), (error) => error === bug);
  assert.throws(() => sandbox.call(0), { limit: "crash" });
});

Deno.test("calls nest within and between sandboxes", async () => {
  const body = "return a === 0 ? text : __host(op, a - 1, 0, text + a % 10) + '.';";
  const sandboxes: Sandbox[] = [];
  for (const _ of [0, 1]) {
    sandboxes.push(await sandboxWith(body, (op, a, b, text) => sandboxes[op && a % 2].call(op, a, b, text)));
  }
  for (const op of [0, 1]) assert.equal(sandboxes[0].call(op, 60, 0, ""), "0987654321".repeat(6) + ".".repeat(60));
  assert.throws(() => sandboxes[0].call(0, 1e5, 0, ""), /stack/);
});

Deno.test("a nested trap ends the outer calls of that sandbox only, even if the host catches it", async () => {
  const steps: string[] = [];
  const faulty: Sandbox = await sandboxWith("if (op) for (;;); try { __host(0); } finally { __host(1); }", (op) => {
    steps.push(`faulty ${op}`);
    return good.call(0);
  });
  const good: Sandbox = await sandboxWith("__host(0); __host(1); return 5;", (op) => {
    steps.push(`good ${op}`);
    if (op === 0) assert.throws(() => faulty.call(1), { limit: "fuel" });
    return undefined;
  });
  faulty.fuel = 1e5;
  assert.throws(() => faulty.call(0), { limit: "fuel" });
  assert.deepEqual(steps, ["faulty 0", "good 0", "good 1"]);
  assert.equal(good.call(0), 5);
});

Deno.test("shared memory is used in place, and is valid again after a restore", async () => {
  const sandbox = await sandboxWith(
    "const view = new Float64Array(__host(0)); globalThis.hoard = new Uint8Array(1e7); return view[1] *= 2;",
    () => shared,
  );
  const shared = sandbox.share(16);
  const view = new Float64Array(sandbox.bytes(shared).buffer, shared.pointer, 2);
  view[1] = 1.5;
  const before = sandbox.snapshot();
  assert.deepEqual([sandbox.call(0), ...view], [3, 0, 3]);
  sandbox.release(shared);
  sandbox.restore(before);
  assert.deepEqual([view[1], sandbox.call(0)], [1.5, 3]);
  assert.throws(() => sandbox.share(2 ** 32), { limit: "memory" });
});

Deno.test("a snapshot brings back a suspended generator, in any sandbox", async () => {
  const body = "return (globalThis.count ??= (function* () { for (let i = 0;; i++) yield i; })()).next().value;";
  const [sandbox, other] = [await sandboxWith(body), await sandboxWith("return -1;")];
  sandbox.call(0);
  const snapshot = sandbox.snapshot();
  assert.ok(snapshot.pages.contents.length < 256 * 1024);
  const future = [sandbox.call(0), sandbox.call(0), sandbox.fuel];
  assert.deepEqual(future.slice(0, 2), [1, 2]);
  const created = await Sandbox.create({ host: () => undefined, snapshot });
  assert.deepEqual(created.snapshot(), snapshot);
  assert.deepEqual([created.call(0), created.call(0), created.fuel], future);
  for (const target of [sandbox, other]) {
    target.restore(structuredClone(snapshot));
    assert.deepEqual([target.call(0), target.call(0), target.fuel], future);
  }
});

Deno.test("a sandbox grows to take a larger snapshot, and a smaller one leaves nothing of it", async () => {
  const body = "return (globalThis.hoard ??= []).push(new Uint8Array(20 << 20).fill(1));";
  const [sandbox, other] = [await sandboxWith(body), await sandboxWith(body)];
  sandbox.fuel = MAX_FUEL;
  const small = sandbox.snapshot();
  sandbox.call(0);
  const large = sandbox.snapshot();
  for (const [snapshot, calls] of [[large, [2]], [small, [1, 2]]] as const) {
    other.restore(snapshot);
    assert.deepEqual(other.snapshot().pages.spans, snapshot.pages.spans);
    assert.deepEqual(calls.map(() => other.call(0)), calls);
    assert.throws(() => other.call(0), { limit: "memory" });
  }
});

Deno.test("wiping garbage shrinks a snapshot, and changes nothing that the guest does", async () => {
  const body =
    `globalThis.kept ??= Array.from({ length: 400 }, (_, i) => String(i).repeat(i * 4)).filter((_, i) => i % 2);
    kept.push(kept.shift() + a);
    return kept.join();`;
  const [wiped, plain] = [await sandboxWith(body), await sandboxWith(body)];
  wiped.fuel = plain.fuel = MAX_FUEL;
  for (let round = 0; round < 5; round++) {
    assert.deepEqual([wiped.call(0, round), wiped.fuel], [plain.call(0, round), plain.fuel]);
    wiped.wipeGarbage();
    assert.ok(wiped.snapshot().pages.contents.length < plain.snapshot().pages.contents.length / 2);
  }
});

Deno.test("calls in both directions leak no memory", async () => {
  const sandbox: Sandbox = await sandboxWith(
    `__host(0, a); __host(1, 0, 0, text); __host(2); try { __host(3); } catch {}
    if (op === 1) throw new Error(text); if (op === 2) Promise.reject(text); return text;`,
    (op, a, _b, text) => {
      if (op === 3) throw callError;
      return [a, text, shared][op];
    },
  );
  const callError = new HostCallError("No.");
  let shared = sandbox.share(64);
  sandbox.fuel = MAX_FUEL;
  function cross(rounds: number) {
    for (let i = 0; i < rounds; i++) {
      sandbox.release(shared);
      shared = sandbox.share(64);
      sandbox.call(0, i + 0.5, 0, "text€");
      assert.throws(() => sandbox.call(1 + i % 2, 0, 0, "text"));
    }
    return sandbox.memoryBytes;
  }
  const settled = cross(100);
  assert.equal(cross(15_000), settled);
});

/** A stored replay, and ways to corrupt its files, for the tests of damaged replays. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { ReplayFiles } from "../../../engine/replay/mod.ts";
import { InputError } from "../../../engine/text/mod.ts";

/**
 * Seven seconds of three bots, with a mod that exists nowhere else and gets stopped. Never regenerate it: it proves
 * that old replays still open.
 */
export const FIXTURE = Deno.readFileSync(new URL("version_1.replay", import.meta.url));

/** The files with one JSON file changed. */
// deno-lint-ignore no-explicit-any
export function withJson(files: ReplayFiles, path: string, change: (json: any) => unknown) {
  const json = JSON.parse(new TextDecoder().decode(files.get(path)));
  change(json);
  return new Map(files).set(path, new TextEncoder().encode(JSON.stringify(json)));
}

const junk = fc.oneof(
  fc.constantFrom(undefined, null, true, -1, 0, 0.5, 7, 2 ** 32, 1e308, "", "__proto__", "../x", "\x1b[2J", [], {}),
  fc.jsonValue({ maxDepth: 2 }),
);

/** The files with one value, at any depth of a JSON file, replaced by junk. */
export function mangledJson(files: ReplayFiles, path: string) {
  const steps = fc.array(fc.noBias(fc.nat(1000)), { minLength: 1, maxLength: 5 });
  return fc.tuple(steps, junk).map(([steps, value]) =>
    withJson(files, path, (json) =>
      steps.some((step, depth) => {
        const key = Object.keys(json)[step % Object.keys(json).length] ?? 0;
        const deeper = depth < steps.length - 1 && typeof json[key] === "object" && json[key] !== null;
        if (deeper) json = json[key];
        else json[key] = value;
        return !deeper;
      }))
  );
}

/** The bytes with a few of them overwritten, and sometimes cut short. */
export function mangledBytes(bytes: Uint8Array) {
  const place = fc.noBias(fc.nat(bytes.length - 1));
  const changes = fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 3 });
  return fc.tuple(changes, fc.option(place, { nil: undefined, freq: 2 })).map(([changes, end]) => {
    const copy = bytes.slice(0, end);
    for (const [at, byte] of changes) copy[at] = byte;
    return copy;
  });
}

/** Counts successes and `InputError`s. It fails on any other error, or on a message that is unsafe to print. */
export class Outcomes {
  values = 0;
  refusals = 0;

  async of(attempt: () => unknown) {
    try {
      await attempt();
      this.values++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      assert.match(error.message, /^(Cannot (open|rerun) a\.replay|The replay is damaged)/);
      assert.ok(!error.message.includes("\x1b"), error.message);
      this.refusals++;
    }
  }
}

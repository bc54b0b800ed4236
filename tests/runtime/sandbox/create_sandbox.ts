/** Test support: creates a sandbox from a snippet of guest code. */
import { type HostCallHandler, Sandbox } from "../../../runtime/sandbox/mod.ts";

/** A sandbox whose `__guest(op, a, b, text)` has the given body. */
export async function sandboxWith(body: string, host: HostCallHandler = () => undefined): Promise<Sandbox> {
  const sandbox = await Sandbox.create({ host });
  sandbox.evaluate(`globalThis.__guest = (op, a, b, text) => {\n${body}\n};`, "guest.js");
  return sandbox;
}

import { type Host, Sandbox } from "../../../runtime/sandbox/mod.ts";

/** A sandbox whose `__guest(op, a, b, text)` has the given body. */
export async function boxWith(body: string, host: Host = () => undefined): Promise<Sandbox> {
  const box = await Sandbox.create({ host });
  box.evaluate(`globalThis.__guest = (op, a, b, text) => {\n${body}\n};`, "guest.js");
  return box;
}

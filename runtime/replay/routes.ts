/** The HTTP route that downloads a round's replay, with a limit on how much of the server's time that may take. */
import { type Context, Hono } from "hono";
import { InputError } from "../../engine/text/mod.ts";
import { type ReplaySource, saveReplay } from "./save.ts";

/** Zipping blocks every room, so after an initial burst it may take no more than this share of the time. */
const MAX_TIME_SHARE = 0.05;
const BURST_MS = 500;

/** `GET /` gives the replay of the round that `sourceOf` finds for the request. */
export function replayRoutes(
  sourceOf: (c: Context) => ReplaySource | undefined,
  now: () => number = () => performance.now(),
): Hono {
  /** When the time spent on zipping so far will be back within its share. */
  let budgetRestoredAt = -Infinity;
  return new Hono().get("/", (c) => {
    const source = sourceOf(c);
    if (!source) return c.text("That round is no longer kept. Save a replay before the next round starts.", 404);
    const start = now();
    const wait = Math.ceil((budgetRestoredAt - start - BURST_MS / MAX_TIME_SHARE) / 1000);
    if (wait > 0) {
      return c.text(`Many replays are being saved. Try again in ${wait} s.`, 429, { "Retry-After": String(wait) });
    }
    try {
      return c.body(saveReplay(source), 200, {
        "Content-Type": "application/octet-stream",
        "Content-Disposition": 'attachment; filename="round.replay"',
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return c.text(error.message, 409);
    } finally {
      budgetRestoredAt = Math.max(budgetRestoredAt, start) + (now() - start) / MAX_TIME_SHARE;
    }
  });
}

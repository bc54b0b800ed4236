/** The text that `start` prints once the server is up: where to play, and how friends can join. */
import { renderUnicodeCompact } from "uqr";
import type { GameServer } from "../server/mod.ts";

/** White on black, whatever the terminal's theme, because a camera wants dark modules on a light ground. */
const QR_COLORS = { on: "\x1b[97;40m", off: "\x1b[0m" };

/** A server on loopback gets one line. Any other also gets the join links, a QR code and the host's link. */
export function banner(server: Omit<GameServer, "close">, { color }: { color: boolean }): string {
  const { url, hostUrl, joinUrls: [joinUrl, ...others] } = server;
  const running = `Rockpool is running at ${url} (Ctrl-C stops it)`;
  if (hostUrl === url) return running;
  const invitation = joinUrl === undefined ? ["This machine is on no network, so nobody else can join yet."] : [
    ...renderUnicodeCompact(joinUrl, { border: 2 }).split("\n").map((row) =>
      color ? QR_COLORS.on + row + QR_COLORS.off : row
    ),
    "",
    `Friends join at   ${joinUrl}`,
    ...others.map((other) => `             or   ${other}`),
  ];
  return [
    running,
    "",
    ...invitation,
    `You host at       ${hostUrl}`,
    "Keep that last link to yourself: it can install mods, inspect the match and remove players.",
  ].join("\n");
}

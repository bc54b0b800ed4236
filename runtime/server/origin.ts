const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d{1,5})?$/i;

/**
 * Why a request is not welcome, or null if it is. Listening on loopback is not enough: any site that the player visits
 * can open a WebSocket to it, or point a name of its own at it. The port is free to differ, for an SSH tunnel's sake.
 */
export function refusalOf(host: string | undefined, origin: string | undefined): string | null {
  if (!host || !LOOPBACK_HOST.test(host)) return "This server answers only to localhost and 127.0.0.1.";
  // Browsers always send Origin with a WebSocket, so a client without one is a program on this machine.
  if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`) {
    return "This server answers only to its own page.";
  }
  return null;
}

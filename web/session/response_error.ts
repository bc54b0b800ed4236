/** Turns a failed HTTP response into a message for the player. */

/** Uses the body only if it is plain text, as the game server's errors are. A proxy's error would be an HTML page. */
export async function errorMessageOf(response: Response): Promise<string> {
  const ours = response.headers.get("Content-Type")?.startsWith("text/plain");
  return ours ? await response.text() : `The server refused (status ${response.status}).`;
}

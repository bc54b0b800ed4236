/** Why a request failed, in words for the player. Only the game's own answers are plain text: a proxy sends a page. */
export async function errorMessageOf(response: Response): Promise<string> {
  const ours = response.headers.get("Content-Type")?.startsWith("text/plain");
  return ours ? await response.text() : `The server refused (status ${response.status}).`;
}

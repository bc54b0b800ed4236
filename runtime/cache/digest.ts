/** Hashes a sequence of strings and byte arrays, for cache keys and checksums. */
import { createHash } from "node:crypto";

/** A SHA-256 hash in hex. It includes each part's length, so `["ab", "c"]` and `["a", "bc"]` differ. */
export function digest(parts: Iterable<string | Uint8Array>): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

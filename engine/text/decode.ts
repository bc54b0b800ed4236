/** Decodes the bytes of a text file, detecting its encoding and normalising its line endings. */

const SNIFFED_BYTES = 4096;

/** Decodes UTF-8, UTF-16 or Windows-1252, drops any byte-order mark, and ends every line with "\n". */
export function decodeText(bytes: Uint8Array): string {
  // A tool that ignores byte-order marks can add a second one, which the decoder leaves in place.
  return decode(bytes).replace(/^\ufeff+/, "").replace(/\r\r\n|\r\n?/g, "\n");
}

function decode(bytes: Uint8Array): string {
  const declared = encodingFromBom(bytes) ?? detectUtf16(bytes);
  if (declared) return new TextDecoder(declared).decode(bytes);
  const text = new TextDecoder().decode(bytes);
  return isMostlyInvalid(text) && !isUtf8(bytes) ? new TextDecoder("windows-1252").decode(bytes) : text;
}

/** A strict check is needed, because a valid file may itself contain the replacement character U+FFFD. */
function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/**
 * Whether most non-ASCII characters failed to decode as UTF-8. That identifies Windows-1252, which is almost never
 * valid UTF-8 by chance, and still tolerates a stray byte in a UTF-8 file.
 */
function isMostlyInvalid(utf8: string): boolean {
  if (!utf8.includes("\ufffd")) return false;
  let balance = 0;
  for (let i = 0; i < utf8.length; i++) {
    const unit = utf8.charCodeAt(i);
    if (unit > 0x7f) balance += unit === 0xfffd ? 1 : -1;
  }
  return balance > 0;
}

function encodingFromBom([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  return undefined;
}

/**
 * Detects UTF-16 that has no byte-order mark. JSON, XML and source code are mostly ASCII, and UTF-16 pairs each ASCII
 * byte with a zero byte: after it in little-endian, and before it in big-endian.
 */
function detectUtf16(bytes: Uint8Array): string | undefined {
  const pairs = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let balance = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[pair * 2] === 0) balance--;
    if (bytes[pair * 2 + 1] === 0) balance++;
  }
  if (Math.abs(balance) * 4 <= pairs) return undefined;
  return balance > 0 ? "utf-16le" : "utf-16be";
}

const SNIFFED_BYTES = 4096;

/** Decodes UTF-8, UTF-16 or Windows-1252, drops any byte-order mark, and ends every line with "\n". */
export function decodeText(bytes: Uint8Array): string {
  // Tools that do not know of the mark can add a second one, which the decoder leaves in place.
  return decode(bytes).replace(/^\ufeff+/, "").replace(/\r\r\n|\r\n?/g, "\n");
}

function decode(bytes: Uint8Array): string {
  const declared = encodingFromBom(bytes) ?? detectUtf16(bytes);
  if (declared) return new TextDecoder(declared).decode(bytes);
  const text = new TextDecoder().decode(bytes);
  return isMostlyInvalid(text) && !isUtf8(bytes) ? new TextDecoder("windows-1252").decode(bytes) : text;
}

/** The character that stands for an invalid byte can also be written on purpose. */
function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Windows-1252 is almost never valid UTF-8 by chance, while one stray byte should not garble a file that is. */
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

/** JSON, XML and source code are rich in ASCII, which UTF-16 pairs with a zero byte that is always on the same side. */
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

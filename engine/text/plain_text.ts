/** Escapes and quotes untrusted text, so that it is safe to print in a terminal or put in a message. */

/** Control characters other than tab and line feed, plus Unicode's line separators and bidirectional controls. */
const UNSAFE = /(?![\t\n])[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const MAX_QUOTED_LENGTH = 80;

/** Replaces control characters, such as terminal escapes, with visible `\uXXXX` text. Tabs and line feeds stay. */
export function plainText(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Formats untrusted text for a message: escaped, truncated, on one line and in double quotes. */
export function quote(text: string): string {
  const short = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH).toWellFormed()}…` : text;
  return `"${plainText(short).replaceAll("\n", "\\n")}"`;
}

/** Formats several names as a list in a sentence: `"a", "b" and "c"`. */
export function quoteAll(names: readonly string[]): string {
  const quoted = names.map(quote);
  return quoted.length < 2 ? quoted.join("") : `${quoted.slice(0, -1).join(", ")} and ${quoted.at(-1)}`;
}

/** Control characters other than tab and line feed, and the marks that reorder or break a line unseen. */
const UNSAFE = /(?![\t\n])[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const MAX_QUOTED_LENGTH = 80;

/** Spells out the characters that a terminal would obey, such as escape sequences. Tabs and line feeds stay. */
export function plainText(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Someone's text as it should stand in a message: in quotes, on one line, harmless and short. */
export function quote(text: string): string {
  const short = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH).toWellFormed()}…` : text;
  return `"${plainText(short).replaceAll("\n", "\\n")}"`;
}

/** Several names as they stand in a sentence: `"a", "b" and "c"`. */
export function quoteAll(names: readonly string[]): string {
  const quoted = names.map(quote);
  return quoted.length < 2 ? quoted.join("") : `${quoted.slice(0, -1).join(", ")} and ${quoted.at(-1)}`;
}

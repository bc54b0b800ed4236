/** Spelling suggestions ("Did you mean …?") for error messages, chosen by edit distance. */
import { distance } from "fastest-levenshtein";
import { quote } from "./plain_text.ts";

/** The known word that `word` is most likely a typo of, if any is close. Ties go to the earliest. */
function nearest(word: string, known: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let minEdits = Infinity;
  for (const candidate of known) {
    const edits = editsBetween(typed, candidate.toLowerCase());
    if (edits < minEdits) [best, minEdits] = [candidate, edits];
  }
  return best;
}

/** A sentence to append to a message, with its leading space, or "" when nothing is close. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const suggestion = nearest(word, known);
  return suggestion === undefined ? "" : ` Did you mean ${quote(suggestion)}?`;
}

function editsBetween(typed: string, candidate: string): number {
  const allowed = Math.max(1, Math.round(candidate.length / 3));
  if (Math.abs(typed.length - candidate.length) > allowed) return Infinity;
  const edits = distance(typed, candidate);
  // Two swapped letters have an edit distance of 2, but count as one typo.
  if (edits === 2 && [...typed].sort().join() === [...candidate].sort().join()) return 1;
  return edits <= allowed && edits < candidate.length ? edits : Infinity;
}

/** A list of error or warning messages in the mod manager. */
import type { VNode } from "preact";

/** Renders nothing if `texts` is empty. */
export function ProblemList({ texts, label }: { texts: readonly string[]; label?: string }): VNode | null {
  if (texts.length === 0) return null;
  return (
    <ul class="mod-problems" aria-label={label}>
      {texts.map((text, index) => (
        <li key={index}>
          <span>{text}</span>
        </li>
      ))}
    </ul>
  );
}

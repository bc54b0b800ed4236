import type { VNode } from "preact";

/** A list of what is wrong, if anything is. */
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

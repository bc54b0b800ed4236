/** Shows a few lines of a mod's source, with the word at which an error occurred highlighted. */
import type { VNode } from "preact";
import type { SourceExcerpt } from "../../engine/protocol/inspector.ts";

export function CodeFrame({ excerpt: { path, line, column, from, lines, indent } }: { excerpt: SourceExcerpt }): VNode {
  return (
    <figure class="code-frame">
      <figcaption>{path}:{line}:{column}</figcaption>
      <div>
        {lines.map((text, index) => (
          <code key={index} data-line={from + index} class={from + index === line ? "faulty" : undefined}>
            {from + index === line ? highlightWord(text, indent) : text}
          </code>
        ))}
      </div>
    </figure>
  );
}

function highlightWord(text: string, at: number): VNode {
  const word = /^(?:[\p{L}\p{N}_$]+|.)/u.exec(text.slice(at))?.[0] ?? " ";
  return (
    <>
      {text.slice(0, at)}
      <mark>{word}</mark>
      {text.slice(at + word.length)}
    </>
  );
}

/** The search bar at the top of an inspector tab. */
import type { Signal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { MAX_SEARCH } from "../../engine/protocol/inspector_requests.ts";

interface Props {
  text: Signal<string>;
  label: string;
  hint: string;
  /** Shown beside the search field. */
  children?: ComponentChildren;
}

export function SearchBox({ text, label, hint, children }: Props): VNode {
  return (
    <div class="toolbar">
      <input
        type="search"
        aria-label={label}
        placeholder={hint}
        maxLength={MAX_SEARCH}
        spellcheck={false}
        value={text.value}
        onInput={(event) => text.value = event.currentTarget.value}
      />
      {children}
    </div>
  );
}

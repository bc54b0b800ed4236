/** Shows hot reload results over the game: errors until they are fixed, and a brief notice of what was reloaded. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Fault } from "../../engine/protocol/inspector.ts";
import { Icon } from "../ui/mod.ts";
import { CodeFrame } from "./code_frame.tsx";
import type { InspectorShell } from "./inspector_shell.ts";

const MAX_NAMES = 3;

export function ReloadStatus({ inspector }: { inspector: InspectorShell }): VNode {
  const faults = inspector.faults.value;
  const reloaded = inspector.reloaded.value;
  // "Hide" applies to this list of faults only, so the next save that fails opens the card again.
  const [collapsed, setCollapsed] = useState<readonly Fault[]>();
  return (
    // A clicked button must not take the focus, or jumping with Space would press it again.
    <div
      class="reload-status"
      onMouseDown={(event) => (event.target as Element).closest("button") && event.preventDefault()}
    >
      <div role="status">
        {inspector.clockNotice.value && <p class="reloaded">{inspector.clockNotice.value}</p>}
        {reloaded && (
          <p key={reloaded.at} class="reloaded">
            <Icon name="again" />
            <span>
              Reloaded {reloaded.names.slice(0, MAX_NAMES).join(", ")}
              {reloaded.names.length > MAX_NAMES && ` and ${reloaded.names.length - MAX_NAMES} more`}
            </span>
          </p>
        )}
      </div>
      {faults.length > 0 && collapsed === faults && (
        <button
          type="button"
          class="small danger"
          onClick={() => setCollapsed(undefined)}
        >
          <Icon name="warning" /> {faults.length === 1 ? "1 problem" : `${faults.length} problems`}
        </button>
      )}
      {faults.length > 0 && collapsed !== faults && (
        <section class="faults panel" role="alert">
          <button type="button" class="small danger" onClick={() => setCollapsed(faults)}>Hide</button>
          {faults.map((fault) => <FaultCard key={fault.title} fault={fault} />)}
        </section>
      )}
    </div>
  );
}

function FaultCard({ fault: { title, message, replaced, excerpt } }: { fault: Fault }): VNode {
  const place = excerpt && `\n  at ${excerpt.path}:${excerpt.line}:${excerpt.column}`;
  return (
    <article>
      <h3>
        <Icon name="warning" /> <span>{title}</span>
      </h3>
      <p class="message">{place ? message.replace(place, "") : message}</p>
      {excerpt && <CodeFrame excerpt={excerpt} />}
      <p class="hint">{replaced && "The last good version is still running. "}Save a fix, and this goes away.</p>
    </article>
  );
}

/** The mod manager's modal dialog. */
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";

interface Props {
  title: string;
  close: () => void;
  /** The confirming button. Without one, the dialog only has a button that dismisses it. */
  action?: { label: string; danger?: boolean; run: () => void };
  dismissLabel?: string;
  children: ComponentChildren;
}

/** Escape dismisses it, and the focus then returns to where it was. */
export function Dialog(
  { title, close, action, dismissLabel = action ? "Cancel" : "OK", children }: Props,
): VNode {
  const form = useRef<HTMLFormElement>(null);
  const opener = useMemo(() => document.activeElement, []);
  useLayoutEffect(() => {
    form.current!.querySelector<HTMLElement>("input, [data-first]")?.focus();
    const onKey = (event: KeyboardEvent): void => {
      // The page's key listener would close the whole manager on Escape, and move the focus down on Enter.
      const submits = event.key === "Enter" && event.target instanceof HTMLInputElement;
      if (event.key === "Escape" || submits) event.stopPropagation();
      if (event.key === "Escape" && !event.repeat) close();
    };
    addEventListener("keydown", onKey, { capture: true });
    return () => {
      removeEventListener("keydown", onKey, { capture: true });
      // The control that opened the dialog is still disabled until this render ends.
      queueMicrotask(() => {
        if (document.querySelector(".mod-dialog")) return;
        const fallback = document.querySelector<HTMLElement>(".mods .chosen button") ??
          document.querySelector<HTMLElement>(".mods [data-default]");
        (opener instanceof HTMLButtonElement && opener.isConnected ? opener : fallback)?.focus();
      });
    };
  }, []);
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    action?.run();
  };
  return (
    <div class="mod-dialog dimmed" role="dialog" aria-modal aria-label={title}>
      <form ref={form} class="panel" onSubmit={submit}>
        <h3>{title}</h3>
        {children}
        <div class="row">
          <button
            type="button"
            class={action ? undefined : "primary"}
            data-first={!action || action.danger || undefined}
            onClick={close}
          >
            {dismissLabel}
          </button>
          {action && (
            <button type="submit" class={action.danger ? "danger" : "primary"} data-first>{action.label}</button>
          )}
        </div>
      </form>
    </div>
  );
}

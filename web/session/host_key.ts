/** Reads the host's key from the `#key=…` fragment of the host's link, and keeps it in the browser. */
import type { Signal } from "@preact/signals";
import * as v from "valibot";
import { storedSignal } from "../settings/mod.ts";

const KEY_IN_LINK = /^#key=([\w-]+)$/;

/**
 * Returns the key from the last host's link that this browser opened, or "". The key is removed from the address bar,
 * since people share that address.
 */
export function loadHostKey(): Signal<string> {
  const key = storedSignal({
    storage: () => localStorage,
    key: "rockpool.hostKey",
    version: 1,
    schema: v.pipe(v.string(), v.regex(/^[\w-]*$/)),
    initial: "",
  });
  const readFromUrl = (): void => {
    const given = KEY_IN_LINK.exec(location.hash)?.[1];
    if (!given) return;
    key.value = given;
    history.replaceState(null, "", location.pathname + location.search);
  };
  readFromUrl();
  // Pasting the link into a tab that has the game open changes only the fragment, and loads nothing.
  addEventListener("hashchange", readFromUrl);
  return key;
}

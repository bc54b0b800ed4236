import type { Signal } from "@preact/signals";
import * as v from "valibot";
import { stored } from "../settings/mod.ts";

const KEY_IN_LINK = /^#key=([\w-]+)$/;

/** The key from the last host's link that this browser opened, or "". It is taken out of the address bar, which gets shared. */
export function loadHostKey(): Signal<string> {
  const key = stored({
    storage: () => localStorage,
    key: "rockpool.hostKey",
    version: 1,
    schema: v.pipe(v.string(), v.regex(/^[\w-]*$/)),
    initial: "",
  });
  const take = (): void => {
    const given = KEY_IN_LINK.exec(location.hash)?.[1];
    if (!given) return;
    key.value = given;
    history.replaceState(null, "", location.pathname + location.search);
  };
  take();
  // Pasting the link into a tab that has the game open changes only the fragment, and loads nothing.
  addEventListener("hashchange", take);
  return key;
}

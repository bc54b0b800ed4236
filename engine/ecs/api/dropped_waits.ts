/**
 * Notices a coroutine that runs to its end without pausing, because it calls `seconds(…)` and the like with no `yield`.
 *
 * A wait that is not yielded may be stored for later, so that alone proves nothing. The evidence used here is a wait
 * that has already been freed when the next one is made. `mod check` finds the other cases in the source code.
 *
 * @module
 */

/** What is known of the waits made since the current coroutine started. */
interface WaitHistory {
  latest: WeakRef<object> | undefined;
  /** The name of the function that made a wait just after another was freed, and the place of that call. */
  dropped: { readonly name: string; readonly place: Error } | undefined;
}

let isEnabled = false;
let current: WaitHistory | undefined;

/** Only a sandbox may call this. Its QuickJS frees an object as soon as nothing refers to it, and V8 does not. */
export function enableDroppedWaitCheck(): void {
  isEnabled = true;
}

/** Starts a new history. Call it as a coroutine starts. */
export function startWaitHistory(): void {
  if (isEnabled) current = { latest: undefined, dropped: undefined };
}

/** Records that the function called `name` has made a wait, and returns the wait. */
export function recordWait<T extends object>(name: string, wait: T): T {
  if (!current || current.dropped) return wait;
  if (current.latest && !current.latest.deref()) current.dropped = { name, place: new Error() };
  else current.latest = new WeakRef(wait);
  return wait;
}

/** Ends the history, and returns the evidence of a dropped wait, if it has any. */
export function endWaitHistory(): WaitHistory["dropped"] {
  const dropped = current?.dropped;
  current = undefined;
  return dropped;
}

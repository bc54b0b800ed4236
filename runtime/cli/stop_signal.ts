/** Waiting for Ctrl-C or a termination signal, so that a command can save and close. */

/** Resolves when the user, or the system, asks the process to stop. */
export function waitForStopSignal(): Promise<void> {
  // The listeners are never removed: Ctrl-C arrives twice, once from the terminal and once from `deno task`.
  return new Promise((resolve) => {
    Deno.addSignalListener("SIGINT", resolve);
    Deno.addSignalListener(Deno.build.os === "windows" ? "SIGBREAK" : "SIGTERM", resolve);
  });
}

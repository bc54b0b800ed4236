/** The signals that ask a process to stop, and waiting for one, so that a command can save and close. */

/**
 * The signals that a user or the system sends to end a process, and that it may catch. SIGHUP means that the terminal
 * was closed. SIGUSR1 is left out because Deno uses it for its debugger.
 */
export function stopSignals(os: typeof Deno.build.os = Deno.build.os): Deno.Signal[] {
  const everywhere: Deno.Signal[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];
  if (os === "windows") return [...everywhere, "SIGBREAK"];
  return [...everywhere, "SIGUSR2", "SIGALRM", "SIGVTALRM", "SIGXCPU", ...os === "linux" ? ["SIGPWR" as const] : []];
}

/** Resolves when the user, or the system, asks the process to stop. */
export function waitForStopSignal(): Promise<void> {
  // The listeners are never removed: a signal arrives twice, once from the terminal and once from `deno task`.
  return new Promise((resolve) => {
    for (const signal of stopSignals()) Deno.addSignalListener(signal, resolve);
  });
}

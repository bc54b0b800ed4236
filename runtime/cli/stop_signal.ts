/** Resolves when the user, or the system, asks the process to stop. */
export function waitForStopSignal(): Promise<void> {
  // The listeners stay, since `deno task` passes on a Ctrl-C that the terminal has already sent to both of us.
  return new Promise((resolve) => {
    Deno.addSignalListener("SIGINT", resolve);
    Deno.addSignalListener(Deno.build.os === "windows" ? "SIGBREAK" : "SIGTERM", resolve);
  });
}

#!/usr/bin/env -S deno run --no-config --node-modules-dir=manual --allow-read --allow-env --allow-run
/**
 * The `rockpool` command of an installed package, which has no tasks. It runs the command line in a second process,
 * with only the permissions that the command needs.
 *
 * @module
 */
import { PACKED, projectPath, userPath } from "../files/paths.ts";
// `deno pack` transpiles only what is imported.
import type {} from "./main.ts";
import { denoFlagsOf } from "./deno_flags.ts";

const main = projectPath("runtime/cli", PACKED ? "main.js" : "main.ts");
const child = new Deno.Command(Deno.execPath(), {
  // The user's own deno.json has no say.
  args: ["run", "--no-config", ...denoFlagsOf(Deno.args[0]), main, ...Deno.args],
  // As under `deno task`.
  cwd: projectPath(),
  env: { INIT_CWD: userPath(".") },
}).spawn();

// The child must get to save and close. On Windows the console tells it directly, and passing a signal on would kill it.
const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT", "SIGBREAK"] : ["SIGINT", "SIGTERM", "SIGHUP"];
for (const signal of signals) {
  Deno.addSignalListener(signal, () => Deno.build.os === "windows" || child.kill(signal));
}

const { code } = await child.status;
Deno.exit(code);

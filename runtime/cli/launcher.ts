#!/usr/bin/env -S deno run --no-config --node-modules-dir=manual --allow-read --allow-env --allow-run
/**
 * The `rockpool` command of an installed package, which has no tasks. It runs the command line in a second process,
 * with only the permissions that the command needs.
 *
 * @module
 */
import { createRequire } from "node:module";
import { relative } from "node:path";
import { PACKED, projectPath, userPath } from "../files/paths.ts";
// `deno pack` transpiles only what is imported.
import type {} from "./main.ts";
import { denoFlagsOf, ESBUILD_BINARY } from "./deno_flags.ts";
import { stopSignals } from "./stop_signal.ts";
import { scratchWriteFlag } from "./write_flag.ts";

const esbuild = createRequire(import.meta.resolve("esbuild")).resolve(ESBUILD_BINARY);
const flags = denoFlagsOf(Deno.args[0], `./${relative(projectPath(), esbuild)}`);
if (!flags.includes("--allow-write")) flags.push(scratchWriteFlag());

const main = projectPath("runtime/cli", PACKED ? "main.js" : "main.ts");
const child = new Deno.Command(Deno.execPath(), {
  // Ignore any deno.json of the user's.
  args: ["run", "--no-config", ...flags, main, ...Deno.args],
  // Set the working directory and INIT_CWD as `deno task` does.
  cwd: projectPath(),
  env: { INIT_CWD: userPath(".") },
}).spawn();

// Outlive the child, so that it can save and close. On Windows the console signals the child directly, and forwarding a
// signal would kill it.
for (const signal of stopSignals()) {
  Deno.addSignalListener(signal, () => Deno.build.os === "windows" || child.kill(signal));
}

const { code } = await child.status;
Deno.exit(code);

import { createRequire } from "node:module";
import { relative } from "node:path";
import { projectPath } from "../files/paths.ts";
import { ESBUILD_BINARY } from "./esbuild_path.ts";
import { scratchPaths } from "./scratch_paths.ts";

const VARIABLES = "INIT_CWD,HOME,XDG_DATA_HOME,XDG_CACHE_HOME,APPDATA,LOCALAPPDATA,SYSTEMROOT,ROCKPOOL_DEBUG";

/** By now the packages are in place. Checking them again would slow every command. */
const AS_INSTALLED = ["--no-lock", "--node-modules-dir=manual"];

/** Deno's flags for a command that runs in the installed package's folder. They are those of its task in deno.json. */
export function denoFlagsOf(command: string | undefined): string[] {
  // --allow-run cannot take a comma, which the folders above may have in their names.
  const esbuild = `./${relative(projectPath(), esbuildPath())}`;
  const flags = [...AS_INSTALLED, "--no-prompt", "--allow-read", "--ignore-env", `--allow-run=${esbuild}`];
  if (command === "start") {
    const network = ["--allow-net=127.0.0.1,0.0.0.0", "--allow-sys=hostname,networkInterfaces"];
    return [...flags, ...network, "--allow-write", `--allow-env=ROCKPOOL_HOST_KEY,${VARIABLES}`];
  }
  if (command === "mod") return [...flags, "--allow-net=127.0.0.1", "--allow-write", `--allow-env=${VARIABLES}`];
  return [...flags, `--allow-write=${scratchPaths()}`, `--allow-env=${VARIABLES}`];
}

/** Where esbuild's binary is on this system. It is the only program that Rockpool may run. */
function esbuildPath(): string {
  return createRequire(import.meta.resolve("esbuild")).resolve(ESBUILD_BINARY);
}

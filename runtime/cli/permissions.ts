import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { relative } from "node:path";
import { arch, platform } from "node:process";
import { cacheFolder, projectPath } from "../files/paths.ts";

const VARIABLES = "INIT_CWD,HOME,XDG_DATA_HOME,XDG_CACHE_HOME,APPDATA,LOCALAPPDATA,SYSTEMROOT,ROCKPOOL_DEBUG";

/** Deno's flags for a command that runs in the installed package's folder. They are those of its task in deno.json. */
export function permissionsOf(command: string | undefined): string[] {
  // --allow-run cannot take a comma, which the folders above may have in their names.
  const esbuild = `./${relative(projectPath(), esbuildPath())}`;
  const flags = ["--no-prompt", "--allow-read", "--ignore-env", `--allow-run=${esbuild}`];
  if (command === "start") {
    const network = ["--allow-net=127.0.0.1,0.0.0.0", "--allow-sys=hostname,networkInterfaces"];
    return [...flags, ...network, "--allow-write", `--allow-env=ROCKPOOL_HOST_KEY,${VARIABLES}`];
  }
  if (command === "mod") return [...flags, "--allow-net=127.0.0.1", "--allow-write", `--allow-env=${VARIABLES}`];
  return [...flags, `--allow-write=${scratchPaths()}`, `--allow-env=${VARIABLES}`];
}

/** Where esbuild's binary is on this system. It is the only program that Rockpool may run. */
export function esbuildPath(): string {
  const binary = `@esbuild/${platform}-${arch}/${platform === "win32" ? "esbuild.exe" : "bin/esbuild"}`;
  return createRequire(import.meta.resolve("esbuild")).resolve(binary);
}

/** The folders for unpacked zips and cached builds, as the value of a flag. */
export function scratchPaths(): string {
  // A comma in a path would split the flag, unless it is doubled.
  return [tmpdir(), cacheFolder(".")].flatMap((path) => path?.replaceAll(",", ",,") ?? []).join(",");
}

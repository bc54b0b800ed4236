/**
 * The Deno permissions of each command. Run as a script, it prints them for a task in deno.json to pass to `deno run`.
 * Every command waits for this file, so it imports nothing.
 */

const VARIABLES = "INIT_CWD,HOME,XDG_DATA_HOME,XDG_CACHE_HOME,APPDATA,LOCALAPPDATA,SYSTEMROOT,ROCKPOOL_DEBUG";

/** The packages are already installed, and checking them again would slow every command. */
const SKIP_INSTALL = ["--no-lock", "--node-modules-dir=manual"];

const system = Deno.build.os === "windows" ? "win32" : Deno.build.os;
const processor = Deno.build.arch === "aarch64" ? "arm64" : "x64";

/** The import specifier of esbuild's binary for this system. It is the only program that Rockpool may run. */
export const ESBUILD_BINARY: string = `@esbuild/${system}-${processor}/${
  system === "win32" ? "esbuild.exe" : "bin/esbuild"
}`;

/**
 * Deno's flags for a command. `esbuild` is the path of that binary, relative to Rockpool's folder: the folders above
 * may have a space or a comma in their names, at which the flag would be split.
 *
 * `sim` and `replay` get no permission to write here. They get `scratchWriteFlag()` as well.
 */
export function denoFlagsOf(command: string | undefined, esbuild: string): string[] {
  const flags = [...SKIP_INSTALL, "--no-prompt", "--allow-read", "--ignore-env", `--allow-run=${esbuild}`];
  if (command === "start") {
    const network = ["--allow-net=127.0.0.1,0.0.0.0", "--allow-sys=hostname,networkInterfaces"];
    return [...flags, ...network, "--allow-write", `--allow-env=ROCKPOOL_HOST_KEY,${VARIABLES}`];
  }
  if (command === "mod") return [...flags, "--allow-net=127.0.0.1", "--allow-write", `--allow-env=${VARIABLES}`];
  return [...flags, `--allow-env=${VARIABLES}`];
}

function findEsbuildInClone(): string {
  const path = Deno.realPathSync(`${Deno.realPathSync("node_modules/esbuild")}/../${ESBUILD_BINARY}`);
  const root = Deno.realPathSync(".");
  const isInside = path.startsWith(root) && /^[\\/]/.test(path.slice(root.length));
  return (isInside ? `.${path.slice(root.length)}` : path).replaceAll("\\", "/");
}

if (import.meta.main) console.log(denoFlagsOf(Deno.args[0], findEsbuildInClone()).join(" "));

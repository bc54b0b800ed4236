/**
 * Prints where esbuild's binary is in a clone. The tasks in deno.json let Rockpool run that program and no other.
 * Every command waits for this, so it imports nothing.
 */
const system = Deno.build.os === "windows" ? "win32" : Deno.build.os;
const processor = Deno.build.arch === "aarch64" ? "arm64" : "x64";

/** The binary, as a file of the package for this system. */
export const ESBUILD_BINARY: string = `@esbuild/${system}-${processor}/${
  system === "win32" ? "esbuild.exe" : "bin/esbuild"
}`;

if (import.meta.main) {
  const path = Deno.realPathSync(`${Deno.realPathSync("node_modules/esbuild")}/../${ESBUILD_BINARY}`);
  const root = Deno.realPathSync(".");
  // A relative path holds no space or comma, at which the flag would be split.
  console.log(
    (/^[\\/]/.test(path.slice(root.length)) && path.startsWith(root) ? `.${path.slice(root.length)}` : path).replaceAll(
      "\\",
      "/",
    ),
  );
}

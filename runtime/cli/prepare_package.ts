/**
 * npm's `prepare` script. Deno runs no TypeScript under node_modules, so an install from a git URL needs the
 * JavaScript of `deno pack`. This unpacks it over npm's temporary clone.
 */
import { execFileSync } from "node:child_process";
import { join } from "node:path";

// `npm install` in the folder itself only fetches the packages. A clone runs its TypeScript as it is.
if (Deno.realPathSync(Deno.env.get("INIT_CWD") ?? ".") !== Deno.realPathSync(".")) {
  const folder = Deno.makeTempDirSync({ prefix: "rockpool-pack-" });
  try {
    const pack = ["pack", "--quiet", "--allow-dirty", "--output", join(folder, "package.tgz")];
    execFileSync(Deno.execPath(), pack, { stdio: "inherit" });
    // GNU tar would take the drive letter of a full path for a host.
    const unpack = ["-xzf", "package.tgz", "--strip-components=1", "-C", Deno.cwd()];
    execFileSync("tar", unpack, { cwd: folder, stdio: "inherit" });
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

import assert from "node:assert/strict";
import { globSync } from "node:fs";
import config from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import { denoFlagsOf } from "../../runtime/cli/deno_flags.ts";
import { projectPath } from "../../runtime/files/mod.ts";

Deno.test("deno.json and package.json describe one package", () => {
  assert.deepEqual([manifest.name, manifest.version, manifest.license], [config.name, config.version, config.license]);
  const js = (path: string) => path.replace(/\.ts$/, ".js");
  for (const name of [".", "./sdk"] as const) assert.equal(manifest.exports[name].default, js(config.exports[name]));
  assert.equal(`./${manifest.bin.rockpool}`, js(config.exports["./cli"]));
  const folders = (paths: string[]) => paths.filter((path) => !path.includes("."));
  assert.deepEqual(folders(manifest.files), folders(config.publish.include));
});

Deno.test("the package depends on exact versions of just what it uses", () => {
  const code = globSync("{engine,sdk,runtime,web}/**/*.{ts,tsx,css}", { cwd: projectPath() })
    .map((path) => Deno.readTextFileSync(projectPath(path))).join("\n");
  const uses = (name: string) => new RegExp(`(from |import[ (]|= )"${RegExp.escape(name)}[/"]`).test(code);
  for (const [name, version] of Object.entries(manifest.dependencies)) {
    assert.match(version, /^\d+\.\d+\.\d+$/, name);
    assert.ok(uses(name), `Only tests use ${name}. Move it to the imports of deno.json.`);
  }
  for (const [name, target] of Object.entries(config.imports)) {
    assert.ok(!target.startsWith("npm:") || !uses(name), `The product uses ${name}. Move it to package.json.`);
  }
});

Deno.test("an installed command has the permissions of its task", () => {
  // Each side works out the paths for itself.
  const named = (flags: string[]) => flags.map((flag) => flag.replace(/^(--allow-(run|write)=).*/, "$1")).sort();
  for (const command of ["start", "sim", "mod", "replay"] as const) {
    const task = config.tasks[command].replace(/\$\(.*?\)|"/g, "").split(" ").filter((word) => word.startsWith("--"));
    assert.deepEqual(named(denoFlagsOf(command)), named(task), `Update runtime/cli/deno_flags.ts for ${command}.`);
  }
});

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

Deno.test("each task is short enough to read when it is echoed", () => {
  for (const [name, line] of Object.entries(config.tasks)) assert.ok(line.length <= 200, name);
});

Deno.test("each command has just the permissions that it needs, as a task and when installed", () => {
  const variables = "INIT_CWD,HOME,XDG_DATA_HOME,XDG_CACHE_HOME,APPDATA,LOCALAPPDATA,SYSTEMROOT,ROCKPOOL_DEBUG";
  const common = "--no-lock --node-modules-dir=manual --no-prompt --allow-read --ignore-env --allow-run=./esbuild";
  const expected = {
    start: "--allow-net=127.0.0.1,0.0.0.0 --allow-sys=hostname,networkInterfaces --allow-write " +
      `--allow-env=ROCKPOOL_HOST_KEY,${variables}`,
    mod: `--allow-net=127.0.0.1 --allow-write --allow-env=${variables}`,
    sim: `--allow-env=${variables}`,
    replay: `--allow-env=${variables}`,
  };
  for (const command of ["start", "sim", "mod", "replay"] as const) {
    assert.equal(denoFlagsOf(command, "./esbuild").join(" "), `${common} ${expected[command]}`);
    // The task adds no flag of its own.
    const scripts = config.tasks[command].replace(/"?\$\(deno run --no-config -[RE] runtime\/cli\/(.*?)\)"?/g, "<$1>");
    const write = expected[command].includes("--allow-write") ? "" : " <write_flag.ts>";
    assert.equal(scripts, `deno run <deno_flags.ts ${command}>${write} runtime/cli/main.ts ${command}`);
  }
});

import assert from "node:assert/strict";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** What each part of the tree may import, beside itself and packages. The longest matching path decides. */
const ALLOWED: Record<string, string[]> = {
  "engine": [],
  "engine/ecs": ["engine/math"],
  "engine/math": [],
  "engine/geometry": ["engine/math"],
  "sdk": ["engine"],
  "runtime": ["sdk", "engine"],
  "web": ["engine"],
};

function sourcesIn(folder: string): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? sourcesIn(`${folder}/${name}`) : /\.tsx?$/.test(name) ? [`${folder}/${name}`] : []
  );
}

function codeOf(path: string) {
  return Deno.readTextFileSync(join(ROOT, path)).replace(/\/\*.*?\*\/|(?<=^|\s)\/\/.*?$/gms, "");
}

/** Paths from the root, and the names of packages. */
function importsOf(path: string) {
  return [...codeOf(path).matchAll(/(?:^(?:import|export|\})[^"`\n]*(?:from|import)|^import|\bimport\() ?"([^"]+)"/gm)]
    .map(([, name]) =>
      name.startsWith(".") ? `./${relative(ROOT, join(ROOT, dirname(path), name)).replaceAll(sep, "/")}` : name
    );
}

Deno.test("imports point one way", () => {
  let seen = 0;
  for (const path of ["engine", "sdk", "runtime", "web"].flatMap(sourcesIn)) {
    const part = Object.keys(ALLOWED).findLast((part) => path.startsWith(`${part}/`))!;
    for (const target of importsOf(path).filter((name) => name.startsWith("./") && name !== "./package.json")) {
      assert.ok([part, ...ALLOWED[part]].some((it) => target.startsWith(`./${it}/`)), `${path} imports ${target}`);
      seen++;
    }
  }
  assert.ok(seen > 500);
});

Deno.test("physics and the game reach the ECS only through its two front doors", () => {
  for (const path of ["engine/physics", "engine/game"].flatMap(sourcesIn)) {
    for (const target of importsOf(path).filter((name) => name.startsWith("./engine/ecs/"))) {
      assert.match(target, /^\.\/engine\/ecs\/(mod|internal)\.ts$/, `${path} imports ${target}`);
    }
  }
});

Deno.test("bundled mods import only the SDK, their own files and other mods", () => {
  for (const path of sourcesIn("mods")) {
    const folder = `./${path.split("/").slice(0, 2).join("/")}/`;
    for (const target of importsOf(path)) {
      assert.ok(
        target === "@rockpool/sdk" || target.startsWith("mod:") || target.startsWith(folder),
        `${path} imports ${target}`,
      );
    }
  }
});

Deno.test("the engine touches no machine, page, clock or unseeded randomness, and names no weapon", () => {
  const impure =
    /\bDeno\.|"node:|(?<![.\w])(window|navigator|performance)\.|new Date\b|Date\.now|Math\.random|setTimeout/;
  const weapon = /\b(curse|galleon|shark|kraken|volcano|musket|muscet|sproinger)/i;
  for (const path of sourcesIn("engine")) {
    assert.equal(impure.exec(codeOf(path))?.[0], undefined, path);
    assert.equal(weapon.exec(codeOf(path))?.[0], undefined, path);
  }
});

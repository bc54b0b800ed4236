/** Checks the rules of the source tree: which folder may import which, and how files and types are named. */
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

const SOURCES = ["engine", "sdk", "runtime", "web"].flatMap(sourcesIn);

function sourcesIn(folder: string): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? sourcesIn(`${folder}/${name}`) : /\.tsx?$/.test(name) ? [`${folder}/${name}`] : []
  );
}

/** A file's text without its comments. */
function codeOf(path: string) {
  return Deno.readTextFileSync(join(ROOT, path)).replace(/\/\*.*?\*\/|(?<=^|\s)\/\/.*?$/gms, "");
}

/** What a file imports, types included: files as paths from the root, and packages by name. */
function importsOf(path: string) {
  return [...codeOf(path).matchAll(/(?:^(?:import|export|\})[^"`\n]*(?:from|import)|^import|\bimport\() ?"([^"]+)"/gm)]
    .map(([, name]) =>
      name.startsWith(".") ? `./${relative(ROOT, join(ROOT, dirname(path), name)).replaceAll(sep, "/")}` : name
    );
}

Deno.test("imports point one way", () => {
  let seen = 0;
  for (const path of SOURCES) {
    const part = Object.keys(ALLOWED).findLast((part) => path.startsWith(`${part}/`))!;
    for (const target of importsOf(path).filter((name) => name.startsWith("./") && name !== "./package.json")) {
      assert.ok([part, ...ALLOWED[part]].some((it) => target.startsWith(`./${it}/`)), `${path} imports ${target}`);
      seen++;
    }
  }
  assert.ok(seen > 500);
});

/** For each folder or file directly in `root`, the others that it imports. */
function importGraph(root: string) {
  const graph = new Map<string, Set<string>>();
  for (const path of sourcesIn(root)) {
    const from = path.split("/")[1];
    const targets = importsOf(path).filter((name) => name.startsWith(`./${root}/`)).map((name) => name.split("/")[2]);
    graph.set(from, new Set([...graph.get(from) ?? [], ...targets.filter((to) => to !== from)]));
  }
  return graph;
}

/** A cycle for each edge that leads back to a node on the current path of a depth-first search. */
function findCycles(graph: Map<string, Set<string>>) {
  const [cycles, finished] = [[] as string[], new Set<string>()];
  const visit = (node: string, path: string[]) => {
    if (path.includes(node)) return void cycles.push([...path.slice(path.indexOf(node)), node].join(" → "));
    if (finished.has(node)) return;
    for (const next of graph.get(node) ?? []) visit(next, [...path, node]);
    finished.add(node);
  };
  for (const node of [...graph.keys()].sort()) visit(node, []);
  return cycles;
}

for (const root of ["runtime", "web"]) {
  Deno.test(`the folders of ${root} have no import cycles`, () => {
    const graph = importGraph(root);
    assert.deepEqual(findCycles(graph), []);

    // The search does find a cycle when there is one.
    const [from, [to]] = [...graph].find(([, targets]) => targets.size > 0)!;
    assert.notDeepEqual(findCycles(graph.set(to, new Set([from]))), []);
  });
}

Deno.test("each exported type name is declared once", () => {
  const declarations = SOURCES.flatMap((path) =>
    [...codeOf(path).matchAll(/^export (?:abstract )?(?:class|interface|type|enum) (\w+)/gm)]
      .map(([, name]) => ({ name, path }))
  );
  assert.ok(declarations.length > 500);
  const repeated = [...Map.groupBy(declarations, ({ name }) => name)].filter(([, all]) => all.length > 1);
  assert.deepEqual(repeated.map(([name, all]) => `${name}: ${all.map(({ path }) => path).join(", ")}`), []);
});

Deno.test("each source file starts with a comment that says what it holds", () => {
  const hasHeader = (path: string) => /^(#!.*\r?\n)?\/[*/]/.test(Deno.readTextFileSync(join(ROOT, path)));
  // A template becomes the modder's own file, and has its description above its definition.
  assert.deepEqual(SOURCES.filter((path) => !path.includes("/templates/") && !hasHeader(path)), []);
});

Deno.test("physics and the game import the ECS only through mod.ts and internal.ts", () => {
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

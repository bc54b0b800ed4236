/** Builds mods, zips and temporary data folders for the library's tests. */
import { join } from "node:path";
import { readInstallSource } from "../../../runtime/library/archive/mod.ts";
import { Library, writeZip } from "../../../runtime/library/mod.ts";
import { ICON } from "../../support/mods.ts";

export type Contents = Record<string, string | object>;

const IDLE = `import { defineMod } from "@rockpool/sdk"; export default defineMod(() => {});`;

/** The files of a mod, in a folder named for its id. */
export function mod(id: string, manifest: object = {}, files: Contents = {}): Contents {
  const all = {
    "mod.json": { id, name: id, version: "1.0.0", api: 1, main: "main.ts", icon: "icon.svg", ...manifest },
    "main.ts": IDLE,
    "icon.svg": ICON,
    ...files,
  };
  return Object.fromEntries(Object.entries(all).map(([path, content]) => [`${id}/${path}`, content]));
}

export function bytesOf(content: string | object) {
  if (content instanceof Uint8Array) return content;
  return new TextEncoder().encode(typeof content === "string" ? content : JSON.stringify(content));
}

export function zip(...parts: Contents[]) {
  return writeZip(new Map(parts.flatMap(Object.entries).map(([path, content]) => [path, bytesOf(content)])));
}

/** A temporary folder, with a data folder inside it that does not exist yet. */
export class TempHome {
  readonly root = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "rockpool-library-" }));
  readonly data = join(this.root, "data");
  readonly logs: string[] = [];
  readonly #libraries: Library[] = [];

  /** Each library stands for another process, or for the same one after a restart. */
  open(options: ConstructorParameters<typeof Library>[0] = {}) {
    this.#libraries.push(new Library({ folder: this.data, log: (line) => this.logs.push(line), ...options }));
    return this.#libraries.at(-1)!;
  }

  write(files: Contents) {
    for (const [name, content] of Object.entries(files)) {
      Deno.mkdirSync(join(this.root, name, ".."), { recursive: true });
      Deno.writeFileSync(join(this.root, name), bytesOf(content));
    }
  }

  read(name: string) {
    return Deno.readTextFileSync(join(this.root, name));
  }

  /** Every file below a folder, but for locks. */
  files(folder = "data"): string[] {
    return [...Deno.readDirSync(join(this.root, folder))].filter(({ name }) => name !== ".lock")
      .flatMap(({ name, isDirectory }) => isDirectory ? this.files(`${folder}/${name}`) : `${folder}/${name}`).sort();
  }

  [Symbol.dispose]() {
    for (const library of this.#libraries) library.close();
    Deno.removeSync(this.root, { recursive: true });
  }
}

export async function install(library: Library, ...parts: Contents[]) {
  return library.install(await readInstallSource(zip(...parts), "test.zip"));
}

export function listing(library: Library, id: string) {
  return library.packManager.view().mods.find((mod) => mod.id === id)!;
}

export function enabled(library: Library) {
  return library.packManager.view().mods.filter(({ enabled }) => enabled).map(({ id }) => id);
}

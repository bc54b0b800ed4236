import { basename, extname } from "node:path";
import type { Fault } from "../../engine/protocol/inspector.ts";
import { plainText, quote } from "../../engine/text/mod.ts";
import type { ReloadResult } from "../bridge/mod.ts";
import { idOf, type PreparedMod, readMod } from "../mods/mod.ts";
import type { Content } from "../server/content.ts";
import type { Director } from "../server/director.ts";
import { excerptInMod } from "./excerpt.ts";
import type { Inspector } from "./inspector.ts";
import { isSameMap, reloadMaps, touchesMaps } from "./map_reload.ts";

const ASSET = /^\.(svg|png|jpe?g|webp|ogg|wav|mp3)$/i;
/** How the bridge logs a throw, as opposed to a mod's own `console.error`. */
const THROW = /^In .*\n {2}at /s;

/** Takes saved files into one room, and keeps its hosts told of what is wrong with the watched mods and maps. */
export class Reloader {
  readonly #director: Director;
  readonly #inspector: Inspector;
  readonly #folders: readonly string[];
  readonly #say: (text: string) => void;
  /** The watched folders, by the id of the mod that each holds. */
  #watched = new Map<string, string>();
  #unloadable: readonly Fault[] = [];
  #maps: readonly Fault[] = [];
  /** The first throw or stop of each mod since its code last changed. */
  readonly #failures = new Map<string, Fault>();

  constructor(director: Director, inspector: Inspector, folders: readonly string[], say: (text: string) => void) {
    this.#director = director;
    this.#inspector = inspector;
    this.#folders = folders;
    this.#say = say;
    director.on("content", () => this.#survey());
    director.on("log", ({ mod, level, text }) => {
      if (level === "error" && THROW.test(text) && !this.#failures.has(mod)) this.#fail(mod, "threw an error", text);
    });
    director.on("stop", ({ id, reason }) => this.#fail(id, "was stopped", reason));
    director.on("round", () => {
      // Every mod starts afresh, though one may have failed again already.
      const states = director.round?.content.states() ?? [];
      for (const { id, state } of states) if (state === "running") this.#failures.delete(id);
      this.#post([]);
    });
    this.#survey();
  }

  /** Takes in whatever has changed, of which `paths` are the files that are known to have. */
  async reload(paths: readonly string[]): Promise<void> {
    const director = this.#director;
    const shown = (): string => JSON.stringify(director.round?.timeline.match.items());
    const items = shown();
    const failures = new Map(this.#failures);
    // After a change of pack, the round and the lobby each have their own mods.
    const contents = [...new Set([director.content, director.playing])];
    const names = new Set<string>();
    let mapsRead = false;
    for (const content of contents) {
      const loaded = content.mods.ready;
      const { reloaded, broken } = await content.mods.reload();
      // Dependants are reloaded too, but it is not they that were saved.
      const saved = content.mods.ready.filter((mod) => !loaded.some((old) => isSameMod(old, mod)));
      for (const { manifest } of saved) names.add(manifest.id);
      for (const id of reloaded) if (this.#failures.get(id) === failures.get(id)) this.#failures.delete(id);
      this.#note(content, broken);
      if (!touchesMaps(content, paths) && content.mods.ready.length === loaded.length) continue;
      const before = content.maps;
      this.#maps = reloadMaps(content, director.round?.map.id);
      const edited = content.maps.filter((map) => !before.some((old) => old.id === map.id && isSameMap(old, map)));
      for (const { map } of edited) names.add(map.title);
      mapsRead = true;
    }
    const assets = paths.filter((path) => ASSET.test(extname(path)));
    director.guard(() => {
      if (mapsRead || assets.length > 0 || shown() !== items) director.resend();
      else if (names.size > 0) director.redraw();
      director.emit("change");
      if (mapsRead) this.#followMap();
    });
    this.#report([...names, ...assets.map((path) => plainText(basename(path)))]);
  }

  /** A world cannot change its terrain, so the round is either rerun on the edited map or carried over to it. */
  #followMap(): void {
    const { round, speed } = this.#director;
    const edited = round?.content.maps.find(({ id }) => id === round.map.id);
    if (!round || !edited || isSameMap(edited, round.map)) return;
    if (speed === 0) this.#inspector.retry(edited);
    else if (!round.over) this.#director.carryOver(edited);
  }

  #survey(): void {
    const { content } = this.#director;
    const refused = content.mods.states().filter(({ state }) => state === "refused");
    this.#note(content, refused.map(({ id, reason }) => ({ id, reason: reason! })));
    this.#post([]);
  }

  #note({ mods }: Content, broken: ReloadResult["broken"]): void {
    const read = this.#folders.map((folder) => [idOf(readMod(folder)), folder] as const);
    // A mod whose manifest cannot be read goes by its folder's name, but runs under the id that it had.
    this.#watched = new Map([...this.#watched, ...read]);
    this.#unloadable = broken.filter(({ id }) => this.#watched.has(id)).map(({ id, reason }) => {
      const folder = this.#watched.get(id)!;
      return {
        title: `The mod ${quote(id)} cannot load`,
        message: reason.replace(/^Cannot load mod "[^"]*": /, ""),
        replaced: mods.ready.some(({ manifest }) => this.#watched.get(manifest.id) === folder),
        excerpt: excerptInMod(reason, folder),
      };
    });
  }

  #fail(id: string, fate: string, text: string): void {
    const folder = this.#watched.get(id);
    if (folder === undefined) return;
    const message = text.replace(/^Stopped mod "[^"]*": /, "");
    // While the files are broken, the running code is no longer what they hold.
    const excerpt = this.#unloadable.length === 0 ? excerptInMod(text, folder) : undefined;
    this.#failures.set(id, { title: `The mod ${quote(id)} ${fate}`, message, replaced: false, excerpt });
    this.#post([]);
  }

  #report(names: readonly string[]): void {
    if (names.length > 0) this.#say(`Reloaded ${names.slice(0, 5).join(", ")}${names.length > 5 ? " and more" : ""}.`);
    for (const { title, message } of [...this.#unloadable, ...this.#maps]) this.#say(`error: ${title}: ${message}`);
    this.#post(names.slice(0, 50));
  }

  #post(reloaded: readonly string[]): void {
    this.#inspector.bulletin.post(reloaded, [...this.#unloadable, ...this.#maps, ...this.#failures.values()]);
  }
}

function isSameMod(a: PreparedMod, b: PreparedMod): boolean {
  return a.code === b.code && JSON.stringify(a.manifest) === JSON.stringify(b.manifest);
}

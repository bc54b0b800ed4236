import { basename, extname } from "node:path";
import type { Fault } from "../../engine/protocol/inspector.ts";
import { plainText, quote } from "../../engine/text/mod.ts";
import type { ReloadResult } from "../bridge/mod.ts";
import { idOf, type PreparedMod, readMod } from "../mods/mod.ts";
import type { RoomContent } from "../server/room_content.ts";
import type { RoundController } from "../server/round_controller.ts";
import { excerptInMod } from "../inspector/source_excerpt.ts";
import type { Inspector } from "../inspector/inspector.ts";
import { affectsMaps, isSameMap, reloadMaps } from "./map_reload.ts";

const ASSET_EXTENSION = /^\.(svg|png|jpe?g|webp|ogg|wav|mp3)$/i;
/** How the bridge logs a throw, as opposed to a mod's own `console.error`. */
const LOGGED_THROW = /^In .*\n {2}at /s;

/** Takes saved files into one room, and keeps its hosts told of what is wrong with the watched mods and maps. */
export class RoomReloader {
  readonly #controller: RoundController;
  readonly #inspector: Inspector;
  readonly #folders: readonly string[];
  readonly #log: (text: string) => void;
  /** The watched folders, by the id of the mod that each holds. */
  #watched = new Map<string, string>();
  #loadFaults: readonly Fault[] = [];
  #mapFaults: readonly Fault[] = [];
  /** The first throw or stop of each mod since its code last changed. */
  readonly #runFaults = new Map<string, Fault>();

  constructor(
    controller: RoundController,
    inspector: Inspector,
    folders: readonly string[],
    log: (text: string) => void,
  ) {
    this.#controller = controller;
    this.#inspector = inspector;
    this.#folders = folders;
    this.#log = log;
    controller.on("content", () => this.#findLoadFaults());
    controller.on("log", ({ mod, level, text }) => {
      if (level === "error" && LOGGED_THROW.test(text) && !this.#runFaults.has(mod)) {
        this.#addRunFault(mod, "threw an error", text);
      }
    });
    controller.on("stop", ({ id, reason }) => this.#addRunFault(id, "was stopped", reason));
    controller.on("round", () => {
      // Every mod starts afresh, though one may have failed again already.
      const states = controller.round?.content.states() ?? [];
      for (const { id, state } of states) if (state === "running") this.#runFaults.delete(id);
      this.#notify([]);
    });
    this.#findLoadFaults();
  }

  /** Takes in whatever has changed, of which `paths` are the files that are known to have. */
  async reload(paths: readonly string[]): Promise<void> {
    const controller = this.#controller;
    const serializeItems = (): string => JSON.stringify(controller.round?.timeline.simulation.items());
    const items = serializeItems();
    const failures = new Map(this.#runFaults);
    // After a change of pack, the round and the lobby each have their own mods.
    const contents = [...new Set([controller.content, controller.activeContent])];
    const names = new Set<string>();
    let mapsRead = false;
    for (const content of contents) {
      const loaded = content.mods.ready;
      const { reloaded, broken } = await content.mods.reload();
      // Dependants are reloaded too, but it is not they that were saved.
      const saved = content.mods.ready.filter((mod) => !loaded.some((old) => isSameMod(old, mod)));
      for (const { manifest } of saved) names.add(manifest.id);
      for (const id of reloaded) if (this.#runFaults.get(id) === failures.get(id)) this.#runFaults.delete(id);
      this.#setLoadFaults(content, broken);
      if (!affectsMaps(content, paths) && content.mods.ready.length === loaded.length) continue;
      const before = content.maps;
      this.#mapFaults = reloadMaps(content, controller.round?.map.id);
      const edited = content.maps.filter((map) => !before.some((old) => old.id === map.id && isSameMap(old, map)));
      for (const { map } of edited) names.add(map.title);
      mapsRead = true;
    }
    const assets = paths.filter((path) => ASSET_EXTENSION.test(extname(path)));
    controller.guard(() => {
      if (mapsRead || assets.length > 0 || serializeItems() !== items) controller.resendSetup();
      else if (names.size > 0) controller.redraw();
      controller.emit("change");
      if (mapsRead) this.#applyEditedMap();
    });
    this.#report([...names, ...assets.map((path) => plainText(basename(path)))]);
  }

  /** A world cannot change its terrain, so the round is either rerun on the edited map or carried over to it. */
  #applyEditedMap(): void {
    const { round, speed } = this.#controller;
    const edited = round?.content.maps.find(({ id }) => id === round.map.id);
    if (!round || !edited || isSameMap(edited, round.map)) return;
    if (speed === 0) this.#inspector.retry(edited);
    else if (!round.over) this.#controller.continueOnMap(edited);
  }

  #findLoadFaults(): void {
    const { content } = this.#controller;
    const refused = content.mods.states().filter(({ state }) => state === "refused");
    this.#setLoadFaults(content, refused.map(({ id, reason }) => ({ id, reason: reason! })));
    this.#notify([]);
  }

  #setLoadFaults({ mods }: RoomContent, broken: ReloadResult["broken"]): void {
    const read = this.#folders.map((folder) => [idOf(readMod(folder)), folder] as const);
    // A mod whose manifest cannot be read goes by its folder's name, but runs under the id that it had.
    this.#watched = new Map([...this.#watched, ...read]);
    this.#loadFaults = broken.filter(({ id }) => this.#watched.has(id)).map(({ id, reason }) => {
      const folder = this.#watched.get(id)!;
      return {
        title: `The mod ${quote(id)} cannot load`,
        message: reason.replace(/^Cannot load mod "[^"]*": /, ""),
        replaced: mods.ready.some(({ manifest }) => this.#watched.get(manifest.id) === folder),
        excerpt: excerptInMod(reason, folder),
      };
    });
  }

  #addRunFault(id: string, outcome: string, text: string): void {
    const folder = this.#watched.get(id);
    if (folder === undefined) return;
    const message = text.replace(/^Stopped mod "[^"]*": /, "");
    // While the files are broken, the running code is no longer what they hold.
    const excerpt = this.#loadFaults.length === 0 ? excerptInMod(text, folder) : undefined;
    this.#runFaults.set(id, { title: `The mod ${quote(id)} ${outcome}`, message, replaced: false, excerpt });
    this.#notify([]);
  }

  #report(names: readonly string[]): void {
    if (names.length > 0) this.#log(`Reloaded ${names.slice(0, 5).join(", ")}${names.length > 5 ? " and more" : ""}.`);
    for (const { title, message } of [...this.#loadFaults, ...this.#mapFaults]) {
      this.#log(`error: ${title}: ${message}`);
    }
    this.#notify(names.slice(0, 50));
  }

  #notify(reloaded: readonly string[]): void {
    this.#inspector.bulletin.notify(reloaded, [...this.#loadFaults, ...this.#mapFaults, ...this.#runFaults.values()]);
  }
}

function isSameMod(a: PreparedMod, b: PreparedMod): boolean {
  return a.code === b.code && JSON.stringify(a.manifest) === JSON.stringify(b.manifest);
}

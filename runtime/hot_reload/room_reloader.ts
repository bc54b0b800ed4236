/** Reloads changed mods, assets and maps into one room, and tracks the faults that its hosts are shown. */
import { basename, extname } from "node:path";
import type { Fault } from "../../engine/protocol/inspector.ts";
import { plainText, quote } from "../../engine/text/mod.ts";
import type { ReloadResult } from "../bridge/mod.ts";
import { excerptInMod } from "../inspector/mod.ts";
import { idOf, type PreparedMod, readMod } from "../mods/mod.ts";
import { affectsMaps, isSameMap, reloadMaps } from "./map_reload.ts";
import type { ReloadableContent, ReloadableRoom } from "./reload_target.ts";

const ASSET_EXTENSION = /^\.(svg|png|jpe?g|webp|ogg|wav|mp3)$/i;
/** Matches the bridge's log entry for a thrown error, but not a mod's own `console.error`. */
const LOGGED_THROW = /^In .*\n {2}at /s;

export class RoomReloader {
  readonly #room: ReloadableRoom;
  readonly #folders: readonly string[];
  readonly #log: (text: string) => void;
  /** The watched folders, by the id of the mod that each holds. */
  #watched = new Map<string, string>();
  #loadFaults: readonly Fault[] = [];
  #mapFaults: readonly Fault[] = [];
  /** The first throw or stop of each mod since its code last changed. */
  readonly #runFaults = new Map<string, Fault>();

  constructor(room: ReloadableRoom, folders: readonly string[], log: (text: string) => void) {
    this.#room = room;
    this.#folders = folders;
    this.#log = log;
    const { controller } = room;
    controller.on("content", () => this.#findLoadFaults());
    controller.on("log", ({ mod, level, text }) => {
      if (level === "error" && LOGGED_THROW.test(text) && !this.#runFaults.has(mod)) {
        this.#addRunFault(mod, "threw an error", text);
      }
    });
    controller.on("stop", ({ id, reason }) => this.#addRunFault(id, "was stopped", reason));
    controller.on("round", () => {
      // A new round restarts every mod, which clears its fault unless it has already stopped again.
      const states = controller.round?.content.states() ?? [];
      for (const { id, state } of states) if (state === "running") this.#runFaults.delete(id);
      this.#notify([]);
    });
    this.#findLoadFaults();
  }

  /** Reloads every mod that has changed. `paths`, the files known to have changed, decide which maps and assets are. */
  async reload(paths: readonly string[]): Promise<void> {
    const { controller } = this.#room;
    const serializeItems = (): string => JSON.stringify(controller.round?.timeline.simulation.items());
    const items = serializeItems();
    const faultsBefore = new Map(this.#runFaults);
    // After a change of pack, the round and the lobby each have their own mods.
    const contents = [...new Set([controller.content, controller.activeContent])];
    const names = new Set<string>();
    let mapsRead = false;
    for (const content of contents) {
      const loaded = content.mods.ready;
      const { reloaded, broken } = await content.mods.reload();
      // Dependants are reloaded too, but only the mods that were edited are reported.
      const saved = content.mods.ready.filter((mod) => !loaded.some((old) => isSameMod(old, mod)));
      for (const { manifest } of saved) names.add(manifest.id);
      for (const id of reloaded) if (this.#runFaults.get(id) === faultsBefore.get(id)) this.#runFaults.delete(id);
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

  /** A world's terrain is fixed. So a paused round is rerun on the edited map, and a running round is replaced. */
  #applyEditedMap(): void {
    const { round, speed } = this.#room.controller;
    const edited = round?.content.maps.find(({ id }) => id === round.map.id);
    if (!round || !edited || isSameMap(edited, round.map)) return;
    if (speed === 0) this.#room.inspector.retry(edited);
    else if (!round.over) this.#room.controller.continueOnMap(edited);
  }

  #findLoadFaults(): void {
    const { content } = this.#room.controller;
    const refused = content.mods.states().filter(({ state }) => state === "refused");
    this.#setLoadFaults(content, refused.map(({ id, reason }) => ({ id, reason: reason! })));
    this.#notify([]);
  }

  #setLoadFaults({ mods }: ReloadableContent, broken: ReloadResult["broken"]): void {
    const read = this.#folders.map((folder) => [idOf(readMod(folder)), folder] as const);
    // Old ids are kept: a mod whose manifest is unreadable is named after its folder, but still runs under its old id.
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
    // While a mod fails to load, its files differ from the running code, so an excerpt would show the wrong lines.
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
    this.#room.reloadNotifier.notify(reloaded, [...this.#loadFaults, ...this.#mapFaults, ...this.#runFaults.values()]);
  }
}

function isSameMod(a: PreparedMod, b: PreparedMod): boolean {
  return a.code === b.code && JSON.stringify(a.manifest) === JSON.stringify(b.manifest);
}

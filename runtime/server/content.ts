import { basename } from "node:path";
import type { Match, MatchSetup } from "../../engine/game/mod.ts";
import type { MapView, ModView } from "../../engine/protocol/mod.ts";
import { ModHost } from "../bridge/mod.ts";
import { listMaps, type LoadedMap, loadMap } from "../maps/mod.ts";
import { type AssetFile, bundledMods, findMods } from "../mods/mod.ts";
import type { ServedFile } from "./routes.ts";

/** What a room plays: its maps and its mods. */
export interface Content {
  /** Never empty. The first is the default. */
  readonly maps: readonly LoadedMap[];
  /** What was found amiss in loading, as lines for a log. */
  readonly problems: readonly string[];
  startMatch(setup: MatchSetup): Match;
  mods(): readonly ModView[];
  modAsset(id: string): ServedFile | undefined;
}

/** Which content to load, and who hears from its mods. */
export interface ContentOptions {
  readonly map?: string;
  readonly from?: string;
  /** Mods, or folders of mods, to enable beside the bundled ones. */
  readonly mods: readonly string[];
  readonly log: (line: string) => void;
  readonly onStop: (reason: string) => void;
}

/** @throws {InputError} if the map or a folder cannot be read. A faulty mod is only one of the `problems`. */
export async function loadContent({ map, from, mods: places, log, onStop }: ContentOptions): Promise<Content> {
  const found = places.map((place) => ({ place, folders: findMods(place) }));

  const host = await ModHost.load([...bundledMods(), ...found.flatMap(({ folders }) => folders)], {
    onLog: ({ mod, level, text }) => log(`[${mod}] ${level === "info" ? "" : `${level}: `}${text}`),
    onStop: ({ reason }) => onStop(reason),
  });
  const providers = host.ready.map(({ manifest, folder }) => ({ id: manifest.id, folder }));

  const listed = listMaps(providers);
  const first = map === undefined ? listed.maps[0] : listed.maps.find(({ id }) => id === map) ??
    // Clients are told a map's id, and have no business knowing the host's folders.
    { ...loadMap(map, { from, mods: providers }), id: `file:${basename(map)}` };
  const maps = [first, ...listed.maps.filter((other) => other !== first)];

  const warnings = [
    ...found.filter(({ folders }) => folders.length === 0).map(({ place }) => `There are no mods in ${place}.`),
    ...host.warnings,
    ...listed.warnings,
    ...maps.flatMap(({ map }) => map.warnings.map((warning) => `Map "${map.title}": ${warning}`)),
  ];
  return {
    maps,
    problems: [
      ...warnings.map((warning) => `warning: ${warning}`),
      ...host.states().filter(({ state }) => state === "refused").map(({ reason }) => `error: ${reason}`),
    ],
    startMatch: (setup) => host.startMatch(setup),
    mods: () => host.states(),
    modAsset: (id) => readAsset(host.asset(id)),
  };
}

/** What a client is told of a map. */
export function mapView({ id, map }: LoadedMap): MapView {
  return { id, title: map.title, scenery: map.scenery };
}

function readAsset(asset: AssetFile | undefined): ServedFile | undefined {
  try {
    // The file was inside its mod when the mod loaded. It must not have become a link to somewhere else since.
    if (!asset || Deno.realPathSync(asset.path) !== asset.path) return undefined;
    return { bytes: Deno.readFileSync(asset.path), contentType: asset.mediaType };
  } catch {
    return undefined;
  }
}

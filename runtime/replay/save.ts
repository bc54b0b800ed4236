import type { Look } from "../../engine/protocol/room.ts";
import { type Medium, REPLAY_LIMITS, writeEntries } from "../../engine/replay/mod.ts";
import { writeZip } from "../library/mod.ts";
import { readAsset } from "../mods/mod.ts";
import { RELEASE, stampOf } from "./stamp.ts";
import type { Timeline } from "./timeline.ts";

/** A round, and who has each of its seats. */
export interface ReplaySource {
  readonly timeline: Timeline;
  readonly players: readonly Look[];
}

/**
 * The replay file of a round so far. The round is not disturbed, and may have been closed.
 * @throws {InputError} if it would be too large to open.
 */
export function saveReplay({ timeline, players }: ReplaySource): Uint8Array<ArrayBuffer> {
  const { plan, featured, mods, tape, trace } = timeline.recording;
  const { title, scenery, terrain, spawns, items: itemPoints } = plan.map.map;
  const { seed, rules = {}, settings = {}, storage = {} } = plan;
  const items = timeline.match.items();
  const ticks = trace.end;
  const happenings = tape.happenings.filter(({ tick }) => tick < ticks);
  const assets = new Set([...items.map(({ icon }) => icon), ...trace.assets]);
  return writeZip(writeEntries({
    programme: {
      release: RELEASE,
      ticks,
      title,
      players: players.map(({ name, color, species }) => ({ name, color, species })),
      mods: mods.map(stampOf),
      stops: trace.stops,
      kills: trace.kills,
      items,
      scenery,
    },
    setup: {
      seed,
      players: plan.players,
      rules,
      featured,
      settings,
      happenings,
      spawns,
      itemPoints,
      terrain: terrain.toGrid(),
    },
    storage,
    buttons: tape.buttons(ticks),
    hashes: trace.hashes.bytes,
    frames: trace.film.bytes(),
    media: gatherMedia(timeline, assets),
  }));
}

/** The scenery's images, and then the assets from the smallest up, so that as few as possible are left out. */
function gatherMedia({ mods, recording }: Timeline, ids: ReadonlySet<string>): Map<string, Medium> {
  const media = new Map<string, Medium>(recording.plan.map.images);
  let size = [...media.values()].reduce((sum, { bytes }) => sum + bytes.length, 0);
  const files = [...ids].flatMap((id) => {
    const file = mods.asset(id);
    return file ? [{ id, file }] : [];
  });
  for (const { id, file } of files.sort((a, b) => a.file.size - b.file.size).slice(0, REPLAY_LIMITS.assets)) {
    const medium = (size += file.size) <= REPLAY_LIMITS.assetBytes && readAsset(file);
    if (medium) media.set(id, medium);
  }
  return media;
}

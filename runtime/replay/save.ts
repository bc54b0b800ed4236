import type { Look } from "../../engine/protocol/room.ts";
import { type MediaFile, REPLAY_LIMITS, writeReplayFiles } from "../../engine/replay/mod.ts";
import { writeZip } from "../library/mod.ts";
import { readAsset } from "../mods/mod.ts";
import { fingerprintOf, RELEASE } from "./mod_fingerprint.ts";
import type { RoundTimeline } from "./round_timeline.ts";

/** A round, and who has each of its seats. */
export interface ReplaySource {
  readonly timeline: RoundTimeline;
  readonly players: readonly Look[];
}

/**
 * The replay file of a round so far. The round is not disturbed, and may have been closed.
 * @throws {InputError} if it would be too large to open.
 */
export function saveReplay({ timeline, players }: ReplaySource): Uint8Array<ArrayBuffer> {
  const { options: plan, featured, mods, inputs: tape, outputs: trace } = timeline.recording;
  const { title, scenery, terrain, spawns, items: itemPoints } = plan.map.map;
  const { seed, rules = {}, settings = {}, storage = {} } = plan;
  const items = timeline.simulation.items();
  const ticks = trace.end;
  const happenings = tape.events.filter(({ tick }) => tick < ticks);
  const assets = new Set([...items.map(({ icon }) => icon), ...trace.assets]);
  return writeZip(writeReplayFiles({
    manifest: {
      release: RELEASE,
      ticks,
      title,
      players: players.map(({ name, color, species }) => ({ name, color, species })),
      mods: mods.map(fingerprintOf),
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
    frames: trace.frames.bytes(),
    media: collectMedia(timeline, assets),
  }));
}

/** The scenery's images, and then the assets from the smallest up, so that as few as possible are left out. */
function collectMedia({ mods, recording }: RoundTimeline, ids: ReadonlySet<string>): Map<string, MediaFile> {
  const media = new Map<string, MediaFile>(recording.options.map.images);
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

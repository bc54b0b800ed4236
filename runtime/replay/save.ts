/** Builds a replay file (a zip) from a round's recording, with the images and sounds that it needs. */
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
 * Returns the replay of a round so far. The round is not changed, and may already be closed.
 * @throws {InputError} if the file would be too large to open.
 */
export function saveReplay({ timeline, players }: ReplaySource): Uint8Array<ArrayBuffer> {
  const { options, featured, mods, inputs, outputs } = timeline.recording;
  const { title, scenery, terrain, spawns, items: itemPoints } = options.map.map;
  const { seed, rules = {}, settings = {}, storage = {} } = options;
  const items = timeline.simulation.items();
  const ticks = outputs.end;
  const events = inputs.events.filter(({ tick }) => tick < ticks);
  const assets = new Set([...items.map(({ icon }) => icon), ...outputs.assets]);
  return writeZip(writeReplayFiles({
    manifest: {
      release: RELEASE,
      ticks,
      title,
      players: players.map(({ name, color, species }) => ({ name, color, species })),
      mods: mods.map(fingerprintOf),
      stops: outputs.stops,
      kills: outputs.kills,
      items,
      scenery,
    },
    setup: {
      seed,
      players: options.players,
      rules,
      featured,
      settings,
      // The file format's name for the recorded events.
      happenings: events,
      spawns,
      itemPoints,
      terrain: terrain.toGrid(),
    },
    storage,
    buttons: inputs.buttons(ticks),
    hashes: outputs.hashes.bytes,
    frames: outputs.frames.bytes(),
    media: collectMedia(timeline, assets),
  }));
}

/** Collects the scenery's images, then the mods' assets from smallest to largest, so that the size limit omits few. */
function collectMedia({ mods, recording }: RoundTimeline, ids: ReadonlySet<string>): Map<string, MediaFile> {
  const media = new Map<string, MediaFile>(recording.options.map.images);
  let size = [...media.values()].reduce((sum, { bytes }) => sum + bytes.length, 0);
  const files = [...ids].flatMap((id) => {
    const file = mods.asset(id);
    return file ? [{ id, file }] : [];
  });
  for (const { id, file } of files.sort((a, b) => a.file.size - b.file.size).slice(0, REPLAY_LIMITS.assets)) {
    const content = (size += file.size) <= REPLAY_LIMITS.assetBytes && readAsset(file);
    if (content) media.set(id, content);
  }
  return media;
}

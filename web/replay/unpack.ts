/** Unzips a replay file in the browser, with limits that guard against zip bombs. */
import { Unzip, UnzipInflate } from "fflate";
import { damagedReplay, REPLAY_LIMITS, type ReplayFiles, withReplayLabel } from "../../engine/replay/mod.ts";
import { InputError } from "../../engine/text/mod.ts";

/** Deflate can expand data a thousandfold, so the limits are checked after each piece of input of this size. */
const PIECE_BYTES = 16 * 1024;
/**
 * The most input that may pass without output. In a valid zip, only the directory at its end produces none. The
 * unzipper buffers such bytes, and gets slower as they pile up.
 */
const MAX_IDLE_BYTES = 2 * 1024 * 1024;
const MAX_ENTRIES = 8192;

/**
 * Returns the files in a replay. The sizes that the zip declares are not trusted.
 * @throws {InputError} whose message refers to the file as `label`.
 */
export function unpack(bytes: Uint8Array, label: string): ReplayFiles {
  return withReplayLabel(label, () => {
    try {
      return unzip(bytes);
    } catch (error) {
      throw error instanceof InputError ? error : damagedReplay("it cannot be unpacked.");
    }
  });
}

function unzip(bytes: Uint8Array): ReplayFiles {
  const entries = new Map<string, Uint8Array>();
  let [count, total, idle] = [0, 0, 0];
  let failure: Error | undefined;
  const zip = new Unzip((file) => {
    const pieces: Uint8Array[] = [];
    count++;
    // The unzipper would catch an error thrown here, so it is kept in `failure` and thrown below.
    file.ondata = (error, piece, last) => {
      if (error) return void (failure ??= error);
      pieces.push(piece);
      total += piece.length;
      if (piece.length > 0) idle = 0;
      if (last) entries.set(file.name, join(pieces));
    };
    file.start();
  });
  zip.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    idle += PIECE_BYTES;
    zip.push(bytes.subarray(start, start + PIECE_BYTES), start + PIECE_BYTES >= bytes.length);
    if (failure) throw failure;
    if (idle > MAX_IDLE_BYTES) throw new InputError("it is not a Rockpool replay.");
    if (count > MAX_ENTRIES) throw new InputError(`it holds more than the limit of ${MAX_ENTRIES} files.`);
    if (total > REPLAY_LIMITS.unpackedBytes) {
      throw new InputError(`it unpacks to more than the limit of ${REPLAY_LIMITS.unpackedBytes / 2 ** 20} MiB.`);
    }
  }
  return entries;
}

function join(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

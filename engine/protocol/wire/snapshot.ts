/** Encodes and decodes a snapshot: a frame, plus the exact motion of the client's own fish, for prediction. */
import type { Motion } from "../../game/fish/predicted_motion.ts";
import type { Frame } from "../frame.ts";
import { MAX_LOCAL_PLAYERS, MAX_PLAYERS } from "../room.ts";
import { BitReader, BitWriter } from "./bits.ts";
import { choice, exact, flag, whole } from "./columns.ts";
import type { FrameDecoder } from "./frame_codec.ts";
import { WireLayout } from "./layout.ts";
import { StringTable } from "./string_table.ts";

/** The exact motion state of one of a client's own fish, after a frame's tick. */
export interface MotionReport extends Motion {
  readonly seat: number;
  /** The sequence number of the last input that has taken effect, or 0. */
  readonly sequence: number;
}

/** A binary message from the server. If a fish has no report, the prediction from its last report was correct. */
export interface Snapshot {
  readonly frame: Frame;
  readonly reports: readonly MotionReport[];
}

const byte = whole(0xff);

/** Nothing is rounded, since with even a tiny error the predicted fish can miss a ledge that the real one lands on. */
const REPORT = new WireLayout<MotionReport>({
  seat: whole(MAX_PLAYERS - 1),
  sequence: whole(),
  x: exact(),
  y: exact(),
  vx: exact(),
  vy: exact(),
  drive: exact(),
  facing: choice(1, -1),
  grounded: flag(),
  crouching: flag(),
  float: choice("ready", "floating", "spent"),
  grace: byte,
  eagerJump: byte,
  sliding: byte,
  slideRest: byte,
  held: byte,
  run: exact(),
  jump: exact(),
  gravity: exact(),
  alive: flag(),
  locked: flag(),
  countdown: whole(),
  buttons: byte,
  mirrored: flag(),
  blocked: byte,
  forced: byte,
});

/** Puts one client's reports in front of an encoded frame. */
export function encodeSnapshot(frame: Uint8Array, reports: readonly MotionReport[]): Uint8Array {
  const [writer, strings] = [new BitWriter(), new StringTable()];
  writer.count(reports.length);
  for (const report of reports) REPORT.write(writer, strings, REPORT.pack(report));
  const front = writer.finish();
  const bytes = new Uint8Array(front.length + frame.length);
  bytes.set(front);
  bytes.set(frame, front.length);
  return bytes;
}

/** Decodes a snapshot, or throws a `WireError`. `decoder` must be the one that decoded the previous snapshot. */
export function decodeSnapshot(bytes: Uint8Array, decoder: FrameDecoder): Snapshot {
  const [reader, strings] = [new BitReader(bytes), new StringTable()];
  const length = reader.count(MAX_LOCAL_PLAYERS);
  const reports = Array.from({ length }, () => REPORT.unpack(REPORT.read(reader, strings)));
  return { reports, frame: decoder.decode(reader.rest()) };
}

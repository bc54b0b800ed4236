/** The binary encoding of frames, for clients and for replays. docs/protocol.md describes the format. */
export { WireError } from "./bits.ts";
export { FrameDecoder, FrameEncoder, isKeyFrame } from "./frame_codec.ts";
export { decodeSnapshot, encodeSnapshot, type MotionReport, type Snapshot } from "./snapshot.ts";

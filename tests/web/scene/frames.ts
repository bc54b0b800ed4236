/** Builds frames, fish and sprites with default values, for tests of the scene and audio. */
import type { FishView, Frame, SpriteView } from "../../../engine/protocol/frame.ts";

export function fish(changes: Partial<FishView> = {}): FishView {
  return {
    seat: 0,
    x: 0,
    y: 0,
    facing: 1,
    pose: "idle",
    shielded: false,
    lives: 3,
    kills: 0,
    holding: null,
    ...changes,
  };
}

export function sprite(changes: Partial<SpriteView> = {}): SpriteView {
  const place = { x: 0, y: 0, rotation: 0, scaleX: 1, scaleY: 1, width: 0, height: 0 };
  const look = { image: "mod:a.svg", frames: 1, frame: 0, tint: 0xffffff, alpha: 1 };
  return { id: 1, ...place, ...look, layer: "middle", role: "plain", seat: null, ...changes };
}

export function frame(tick: number, changes: Partial<Frame> = {}): Frame {
  return {
    tick,
    round: { phase: "playing", countdown: 0, winner: null },
    fish: [],
    sprites: [],
    effects: [],
    ...changes,
  };
}

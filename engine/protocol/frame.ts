/** The types of a frame: the plain data that tells a client what to draw and play for one tick. */
import type { PanelView } from "./widgets.ts";

export type * from "./widgets.ts";

/** An image or sound that a mod ships, written `<mod id>:<path in the mod's folder>`. */
export type AssetId = string;

/** All that a client needs to draw one tick. Positions are centres, in map pixels. */
export interface Frame {
  readonly tick: number;
  readonly round: RoundView;
  /** One entry for each player, in seat order, dead or alive. */
  readonly fish: readonly FishView[];
  readonly sprites: readonly SpriteView[];
  /** What happened since the last frame. Each effect is delivered once. */
  readonly effects: readonly Effect[];
  /** The mods' widgets, for every seat. It is left out when there are none. */
  readonly widgets?: readonly PanelView[];
}

/**
 * The round's phase, countdown and winner.
 * @internal
 */
export interface RoundView {
  readonly phase: "countdown" | "playing" | "over";
  /** Seconds of countdown left, or 0. */
  readonly countdown: number;
  /** The winner's seat once the round is over. A draw has none. */
  readonly winner: number | null;
}

/** Every pose of a fish. Frames and replays store a pose as its index in this list, so the order must not change. */
export const POSES = ["idle", "run", "jump", "fall", "float", "crouch", "slide", "dead", "gone"] as const;

/** What a fish's body is doing. `"gone"` is not drawn: the fish is waiting to respawn, or is out of lives. */
export type Pose = (typeof POSES)[number];

/** One player's fish. `x` and `y` are the centre of its 30×54 terrain collider. */
export interface FishView {
  readonly seat: number;
  readonly x: number;
  readonly y: number;
  readonly facing: -1 | 1;
  readonly pose: Pose;
  /** True for the short time after a respawn in which the fish cannot be hit. */
  readonly shielded: boolean;
  readonly lives: number;
  readonly kills: number;
  readonly holding: HeldView | null;
}

/** The item in a fish's hands, for the HUD. The item itself is among the frame's sprites. */
export interface HeldView {
  /** The id of an {@link ItemView}. */
  readonly item: string;
  /** Shots left, or null when the item does not count them. */
  readonly ammo: number | null;
}

/** A kind of item that can appear in the round. It is sent once, when the round starts. */
export interface ItemView {
  readonly id: string;
  readonly title: string;
  readonly icon: AssetId;
}

/** One image in the world. */
export interface SpriteView {
  /** Stays the same for the sprite's life, and is never reused in a round. */
  readonly id: number;
  readonly image: AssetId;
  readonly x: number;
  readonly y: number;
  /** Radians, clockwise on screen. */
  readonly rotation: number;
  /** A negative scale mirrors the image. */
  readonly scaleX: number;
  readonly scaleY: number;
  /**
   * The size of one animation frame, before scaling. A size of 0 is taken from the image, keeping the aspect ratio if
   * the other size is given.
   */
  readonly width: number;
  readonly height: number;
  /** The image is a strip of this many frames, side by side. */
  readonly frames: number;
  readonly frame: number;
  readonly tint: number;
  readonly alpha: number;
  /** `"back"` is behind the terrain, `"middle"` between terrain and fish, and `"front"` over the fish. */
  readonly layer: "back" | "middle" | "front";
  /** A `"pickup"` is a loose item, which the client highlights. A `"held"` item is in the hands of `seat`. */
  readonly role: "plain" | "pickup" | "held";
  /**
   * The seat of the fish that holds the sprite, or that it is attached to. When a client draws that fish at a predicted
   * position, it moves the sprite by the same amount.
   */
  readonly seat: number | null;
}

/** A one-off visual or sound effect. It does not affect the simulation. */
export type Effect = FishEffect | KillEffect | WarningEffect | SoundEffect | ParticlesEffect | ShakeEffect;

/** Something that a fish did. The client chooses its look and sound. */
export interface FishEffect {
  readonly kind: "fish";
  readonly seat: number;
  readonly action: "jump" | "land" | "slide" | "pickUp" | "throw" | "empty" | "respawn";
}

/** A fish died. */
export interface KillEffect {
  readonly kind: "kill";
  readonly seat: number;
  readonly by: number | null;
  /** The id of the weapon, or `"fall"`. */
  readonly weapon: string;
  readonly x: number;
  readonly y: number;
}

/** An environmental weapon was summoned. */
export interface WarningEffect {
  readonly kind: "warning";
  readonly item: string;
  readonly by: number;
}

/** A sound: the file if one is named, and otherwise a tone that glides from `pitch` to `endPitch` (Hz). */
export interface SoundEffect {
  readonly kind: "sound";
  readonly file: AssetId | "";
  readonly wave: "sine" | "triangle" | "square" | "sawtooth" | "noise";
  readonly pitch: number;
  readonly endPitch: number;
  readonly seconds: number;
  readonly volume: number;
}

/** A burst of particles, thrown in a fan of `spread` radians around `direction`. */
export interface ParticlesEffect {
  readonly kind: "particles";
  readonly shape: "bubble" | "spark" | "smoke" | "shard" | "ring";
  readonly x: number;
  readonly y: number;
  readonly count: number;
  readonly color: number;
  /** The diameter of a particle, or the final diameter of a ring. */
  readonly size: number;
  readonly speed: number;
  readonly direction: number;
  readonly spread: number;
  readonly gravity: number;
  readonly seconds: number;
}

/** A shake of the camera, of up to `strength` pixels. */
interface ShakeEffect {
  readonly kind: "shake";
  readonly strength: number;
  readonly seconds: number;
}

/** The description of a map's appearance that is sent to clients: its theme, decorations and image layers. */
import type { TerrainGrid } from "./terrain.ts";

/** The visual themes that the client can draw a map in. The first is the default. */
export const THEMES = ["reef", "wreck", "kelp", "abyss"] as const;

/** A theme decides the backdrop, the colours and the terrain art. */
export type Theme = (typeof THEMES)[number];

/** The decorations that the client can draw. */
export const DECORATIONS = ["coral", "kelp", "shell", "rock", "anemone", "barrel", "crystal"] as const;

/** One kind of decoration. */
export type DecorationKind = (typeof DECORATIONS)[number];

/** How a map looks, as plain JSON. Positions are in map pixels. */
export interface Scenery {
  readonly width: number;
  readonly height: number;
  readonly theme: Theme;
  /** The cells that the client draws in its built-in art. Those that {@link layers} already show are left empty. */
  readonly terrain: TerrainGrid;
  readonly decorations: readonly Decoration[];
  /** The map's own images, which {@link Picture.image} indexes. Each is a key for asking the server for the file. */
  readonly images: readonly string[];
  /** What is drawn from those images, from back to front. */
  readonly layers: readonly SceneryLayer[];
}

/**
 * A decoration in the client's built-in art, drawn behind the fish. It fills a box with its bottom centre at `x`, `y`.
 */
export interface Decoration {
  readonly kind: DecorationKind;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly flipX: boolean;
}

/** A tile layer, an object layer or an image layer, with its groups' offsets, opacity and tint already applied. */
export interface SceneryLayer {
  /**
   * `"back"` is behind the built-in terrain art, `"middle"` just in front of it, and `"front"` in front of the fish.
   */
  readonly depth: "back" | "middle" | "front";
  readonly opacity: number;
  readonly tint: number;
  /** The layer is shifted by (camera centre − origin) × (1 − factor), so a factor of 1 moves with the map. */
  readonly parallax: { readonly x: number; readonly y: number; readonly originX: number; readonly originY: number };
  /** Whether the layer's one picture repeats without end along an axis. */
  readonly repeatX: boolean;
  readonly repeatY: boolean;
  readonly pictures: readonly Picture[];
}

/** A rectangle of an image, in the image's pixels. */
export type SourceRectangle = readonly [x: number, y: number, width: number, height: number];

/** Part of an image, stretched to `width` by `height`, then mirrored, then rotated, about its centre at `x`, `y`. */
export interface Picture {
  readonly image: number;
  readonly source: SourceRectangle;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly flipX: boolean;
  readonly flipY: boolean;
  /** Radians, clockwise on screen. */
  readonly rotation: number;
}

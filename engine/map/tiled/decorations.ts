/** Replaces the tile objects that have no usable image with decorations in Rockpool's built-in art. */
import type { MapPoint } from "../game_map.ts";
import { type Decoration, type DecorationKind, DECORATIONS } from "../scenery.ts";
import { hasParallax, type MapLayer } from "./layers.ts";
import { markerKindOf } from "./markers.ts";
import type { MapObject } from "./objects.ts";
import { toKeyword } from "./schema.ts";
import { FLIP } from "./tilesets.ts";

/** In pixels. A larger object is probably a backdrop, which a decoration cannot replace. */
const MAX_DECORATION_SIZE = 192;
const FALLBACK_KINDS: readonly DecorationKind[] = ["kelp", "coral", "anemone", "rock", "shell"];
const SYNONYMS = new Map<string, DecorationKind>([["pot", "barrel"], ["crate", "barrel"], ["seaweed", "kelp"]]);

/** One decoration for each visible tile object that has no image and is not a spawn or item point. */
export function readDecorations(layers: readonly MapLayer[], origin: MapPoint): Decoration[] {
  return layers.filter((layer) => layer.visible && !hasParallax(layer)).flatMap((layer) =>
    layer.objects.filter((object) => needsDecoration(object) && !markerKindOf(layer, object)).map((object) => ({
      kind: kindOf(object),
      x: object.x + layer.offsetX - origin.x,
      y: object.y + object.height / 2 + layer.offsetY - origin.y,
      width: object.width,
      height: object.height,
      flipX: (object.gid & FLIP.x) !== 0,
    }))
  );
}

function needsDecoration({ visible, tile, width, height }: MapObject): boolean {
  return visible && tile !== undefined && !tile.art() && Math.min(width, height) > 0 &&
    Math.max(width, height) <= MAX_DECORATION_SIZE;
}

function kindOf(object: MapObject): DecorationKind {
  for (const word of [object.name, object.class].map(toKeyword)) {
    const kind = DECORATIONS.find((known) => known === word) ?? SYNONYMS.get(word);
    if (kind) return kind;
  }
  return FALLBACK_KINDS[(object.tile?.id ?? 0) % FALLBACK_KINDS.length];
}

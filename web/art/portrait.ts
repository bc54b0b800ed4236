/** Paints a still portrait of a fish, for menus and off-screen pointers. */
import { createCanvas, withTransform } from "./canvas.ts";
import { fishParts, PIVOT_HEIGHT, placeParts } from "./fish_parts.ts";
import { cycle, PLAYER_COLORS } from "./palette.ts";
import { postureOf } from "./posture.ts";
import { SPECIES } from "./species/mod.ts";

/** Which fish to paint, and how. */
export interface Portrait {
  /** An index in `SPECIES`. */
  readonly species: number;
  /** An index in `PLAYER_COLORS`. */
  readonly color: number;
  readonly mood?: "idle" | "happy" | "dead";
  readonly crop?: "full" | "head";
}

/** Clears a canvas and paints a fish on it, as large as fits, on a transparent background. */
export function drawPortrait(canvas: HTMLCanvasElement, portrait: Portrait): void {
  const { mood = "idle", crop = "full" } = portrait;
  const ctx = canvas.getContext("2d");
  if (!ctx) return;
  const species = cycle(SPECIES, portrait.species);
  const parts = fishParts(species, cycle(PLAYER_COLORS, portrait.color));
  const posture = postureOf(mood === "happy" ? "cheer" : "idle", 0.12);
  const scale = Math.min(canvas.width, canvas.height) / (crop === "full" ? 78 : 66);
  ctx.clearRect(0, 0, canvas.width, canvas.height);
  withTransform(
    ctx,
    canvas.width / 2,
    canvas.height / 2,
    () => {
      if (crop === "full") ctx.translate(1, PIVOT_HEIGHT + 7);
      else ctx.translate(-2, PIVOT_HEIGHT + 12);
      for (const { part, x, y, angle } of placeParts(species, posture, mood === "idle" ? "calm" : mood)) {
        withTransform(ctx, x, y, () => parts[part].paint(ctx), angle);
      }
    },
    mood === "dead" ? -0.2 : 0,
    scale,
  );
}

/** Returns the data URL of a square PNG portrait, `size` pixels wide. */
export function portraitUrl(portrait: Portrait, size: number): string {
  const { canvas } = createCanvas(size, size);
  drawPortrait(canvas, portrait);
  return canvas.toDataURL();
}

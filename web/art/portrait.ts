import { createCanvas, withTransform } from "./canvas.ts";
import { fishParts, PIVOT_HEIGHT, placeParts } from "./fish_parts.ts";
import { cycle, PLAYER_COLORS } from "./palette.ts";
import { postureOf } from "./posture.ts";
import { SPECIES } from "./species/mod.ts";

/** Which fish to portray, and how. */
export interface Portrait {
  /** An index in `SPECIES`. */
  readonly species: number;
  /** An index in `PLAYER_COLORS`. */
  readonly color: number;
  readonly mood?: "idle" | "happy" | "dead";
  readonly crop?: "full" | "head";
}

/** Replaces what is on a canvas with a fish, as large as fits, on a clear background. */
export function drawPortrait(canvas: HTMLCanvasElement, portrait: Portrait): void {
  const { mood = "idle", crop = "full" } = portrait;
  const brush = canvas.getContext("2d");
  if (!brush) return;
  const species = cycle(SPECIES, portrait.species);
  const parts = fishParts(species, cycle(PLAYER_COLORS, portrait.color));
  const posture = postureOf(mood === "happy" ? "cheer" : "idle", 0.12);
  const scale = Math.min(canvas.width, canvas.height) / (crop === "full" ? 78 : 66);
  brush.clearRect(0, 0, canvas.width, canvas.height);
  withTransform(
    brush,
    canvas.width / 2,
    canvas.height / 2,
    () => {
      if (crop === "full") brush.translate(1, PIVOT_HEIGHT + 7);
      else brush.translate(-2, PIVOT_HEIGHT + 12);
      for (const { part, x, y, turn } of placeParts(species, posture, mood === "idle" ? "calm" : mood)) {
        withTransform(brush, x, y, () => parts[part].paint(brush), turn);
      }
    },
    mood === "dead" ? -0.2 : 0,
    scale,
  );
}

/** A square portrait, `size` pixels wide, as the URL of a PNG. */
export function portraitUrl(portrait: Portrait, size: number): string {
  const { canvas } = createCanvas(size, size);
  drawPortrait(canvas, portrait);
  return canvas.toDataURL();
}

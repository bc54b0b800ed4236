/** Reads the natural size of an SVG image from its view box. */
import type { Size } from "./camera.ts";

/**
 * Returns the view box's size if the SVG states no width or height, since browsers would make it about 300×150.
 * Otherwise it returns undefined.
 */
export function viewBoxSize(svg: string): Size | undefined {
  const tag = /<svg\b[^>]{0,4000}>/.exec(svg.slice(0, 8000))?.[0] ?? "";
  if (/\s(width|height)\s*=\s*["'][^"'%]*["']/.test(tag)) return undefined;
  const [, , width, height] = (/\sviewBox\s*=\s*["']([^"']*)/.exec(tag)?.[1] ?? "").trim().split(/[\s,]+/).map(Number);
  return width > 0 && height > 0 && Number.isFinite(width * height) ? { width, height } : undefined;
}

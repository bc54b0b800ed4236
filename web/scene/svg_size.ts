import type { Size } from "./camera.ts";

/** The size of an SVG that states only a view box, which browsers would otherwise make 300×150 or thereabouts. */
export function viewBoxSize(svg: string): Size | undefined {
  const tag = /<svg\b[^>]{0,4000}>/.exec(svg.slice(0, 8000))?.[0] ?? "";
  if (/\s(width|height)\s*=\s*["'][^"'%]*["']/.test(tag)) return undefined;
  const [, , width, height] = (/\sviewBox\s*=\s*["']([^"']*)/.exec(tag)?.[1] ?? "").trim().split(/[\s,]+/).map(Number);
  return width > 0 && height > 0 && Number.isFinite(width * height) ? { width, height } : undefined;
}

/** Builds the canvas paths that outline colliders and terrain in the inspector's overlay. */
import type { TerrainGrid } from "../../engine/map/mod.ts";
import type { OutlinePart } from "../../engine/protocol/inspector.ts";

/** The calls of a canvas path that outlines are made of. */
type PathBuilder = Pick<Path2D, "moveTo" | "lineTo" | "arc" | "closePath">;

/** Adds one piece of a collider to a path. */
export function tracePart(path: PathBuilder, [radius, ...numbers]: OutlinePart): void {
  const all = Array.from({ length: numbers.length / 2 }, (_, i) => ({ x: numbers[2 * i], y: numbers[2 * i + 1] }));
  // A capsule is a box with no width, whose corners meet in pairs.
  const points = all.filter(({ x, y }, i) => x !== all.at(i - 1)!.x || y !== all.at(i - 1)!.y);
  if (points.length === 0) {
    path.moveTo(all[0].x + radius, all[0].y);
    return path.arc(all[0].x, all[0].y, radius, 0, 2 * Math.PI);
  }
  /** The angle of the outward normal of the edge that ends at point `i`. */
  const outwards = (i: number): number => {
    const [from, to] = [points.at(i - 1)!, points[i % points.length]];
    return Math.atan2(from.x - to.x, to.y - from.y);
  };
  path.moveTo(points[0].x + radius * Math.cos(outwards(0)), points[0].y + radius * Math.sin(outwards(0)));
  points.forEach(({ x, y }, i) =>
    radius > 0 ? path.arc(x, y, radius, outwards(i), outwards(i + 1)) : path.lineTo(x, y)
  );
  path.closePath();
}

/** The edges of solid ground, and the tops of platforms. */
export function traceTerrain({ tileWidth, tileHeight, rows }: TerrainGrid): Path2D {
  const path = new Path2D();
  const solid = (column: number, row: number): boolean => rows[row]?.[column] === "#";
  const edge = (column: number, row: number, across: number, down: number): void => {
    path.moveTo(column * tileWidth, row * tileHeight);
    path.lineTo((column + across) * tileWidth, (row + down) * tileHeight);
  };
  for (let row = 0; row <= rows.length; row++) {
    for (let column = 0; column <= (rows[0]?.length ?? 0); column++) {
      if (solid(column, row) !== solid(column, row - 1)) edge(column, row, 1, 0);
      else if (rows[row]?.[column] === "=") edge(column + 0.2, row, 0.6, 0);
      if (solid(column, row) !== solid(column - 1, row)) edge(column, row, 0, 1);
    }
  }
  return path;
}

/** The interface that each species of fish implements, and the features that species share: eyes, fins and mouths. */
import { type Context2D, fill, oval, paintShape, type Point, stroke, withTransform } from "../canvas.ts";
import { CREAM, OUTLINE_COLOR, type PlayerColor, withAlpha } from "../palette.ts";

/** The facial expressions of a fish. */
export const FACES = ["calm", "blink", "fierce", "gasp", "happy", "dead"] as const;

/** One of {@link FACES}. */
export type Face = (typeof FACES)[number];

/**
 * A kind of fish, facing right. The body and face are painted with the origin on the ground between the feet. The tail
 * and crest are painted around their joints.
 */
export interface Species {
  readonly name: string;
  readonly joints: { readonly tail: Point; readonly crest: Point; readonly arm: Point; readonly farArm: Point };
  body(ctx: Context2D, color: PlayerColor): void;
  face(ctx: Context2D, color: PlayerColor, face: Face): void;
  tail(ctx: Context2D, color: PlayerColor): void;
  crest(ctx: Context2D, color: PlayerColor): void;
}

/** The colour inside a mouth. */
export const THROAT = "#5c1a3e";

/** The colour of a tongue. */
export const TONGUE = "#ff6f7d";

/** The position and shape of an eye. */
interface Eye {
  readonly at: Point;
  readonly radius: number;
  /** 1 if the nose is to the right of this eye, and -1 if to the left. */
  readonly inward: 1 | -1;
  /** How much of the eye its lid covers at rest, from 0 to 1. */
  readonly lid?: number;
  /** How far the lid slopes towards the nose at rest, in radians. */
  readonly scowl?: number;
}

/** Paints one eye for a facial expression. */
export function paintEye(ctx: Context2D, color: PlayerColor, face: Face, eye: Eye): void {
  const { radius: r, inward } = eye;
  const size = face === "gasp" ? 1.12 : 1;
  const ball = oval(0, 0, r * size, r * 1.14 * size);
  const lid = face === "fierce" ? 0.34 : face === "calm" ? eye.lid ?? 0 : 0;
  const slope = (face === "fierce" ? 0.5 : eye.scowl ?? 0) * inward;
  const inside = (): void => {
    if (face === "dead") return stroke(ctx, `M${-r / 2} ${-r / 2}l${r} ${r}m0 ${-r}l${-r} ${r}`, 2.2);
    if (face === "blink") return stroke(ctx, `M${-r} 0Q0 ${r * 0.8} ${r} 0`, 2);
    const pupil = r * (face === "gasp" ? 0.3 : face === "happy" ? 0.6 : 0.5);
    fill(ctx, oval(r * 0.28, r * 0.08, pupil, pupil * 1.2), OUTLINE_COLOR);
    fill(ctx, oval(r * 0.28 - pupil * 0.3, r * 0.08 - pupil * 0.35, pupil * 0.36), "#ffffff");
    if (lid === 0) return;
    const cover = (): void => paintShape(ctx, "M-20 0H20V-20H-20Z", color.shade, { line: 2.2 });
    withTransform(ctx, 0, r * 1.14 * (lid * 2 - 1), cover, slope);
  };
  withTransform(
    ctx,
    ...eye.at,
    () => paintShape(ctx, ball, face === "blink" ? color.css : "#fffdf4", { line: 2, inside }),
  );
}

/** Paints a fin, with rays fanning through it. */
export function paintFin(ctx: Context2D, color: PlayerColor, outline: string, rays: string): void {
  paintShape(ctx, outline, color.fin, { inside: () => stroke(ctx, rays, 1.6, withAlpha(color.shade, 0.75)) });
}

/** Paints a specular highlight along a line on the body. */
export function paintHighlight(ctx: Context2D, line: string): void {
  stroke(ctx, line, 2.4, withAlpha(CREAM, 0.85));
}

/** Whether the mouth is open in this facial expression. */
export function isMouthOpen(face: Face): boolean {
  return face === "gasp" || face === "happy" || face === "dead";
}

/** Paints a tongue that hangs out from this point. */
export function paintLollingTongue(ctx: Context2D, x: number, y: number): void {
  paintShape(ctx, `M${x} ${y}c0 10 8 10 7-1z`, TONGUE, { line: 1.6 });
}

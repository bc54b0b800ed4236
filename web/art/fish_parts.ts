/** The separately animated parts of a fish (body, tail, limbs and faces), and where each goes for a given posture. */
import { type Context2D, paintShape, type Point, stroke, type VectorImage } from "./canvas.ts";
import { type PlayerColor, withAlpha } from "./palette.ts";
import type { Posture } from "./posture.ts";
import { type Face, FACES, type Species } from "./species/mod.ts";

/** The name of one part of a fish. */
export type FishPart = "body" | "tail" | "crest" | "arm" | "leg" | Face;

/** The position and angle of one part, on a fish whose feet are at the origin. */
interface PartPlacement {
  readonly part: FishPart;
  readonly x: number;
  readonly y: number;
  readonly angle: number;
}

/** The height above a fish's feet of the point that it leans and stretches around, which is its collider's centre. */
export const PIVOT_HEIGHT = 27;

function paintArm(ctx: Context2D, color: PlayerColor): void {
  paintShape(ctx, "M-2.5-1C-5 4-7 9-5 13Q-2 14.5 0 13Q3 15 5.5 12C7 8 4 3 2.5-1Q0-3-2.5-1Z", color.fin, {
    line: 2,
    inside: () => stroke(ctx, "M-1 5L-2 11M1.5 5L2.5 11", 1.3, withAlpha(color.shade, 0.75)),
  });
}

function paintLeg(ctx: Context2D, color: PlayerColor): void {
  paintShape(ctx, "M-2.4-2V6C-4.5 8-4.5 11-2.5 11H8.5C11 10 8 6 2.4 5.5V-2Z", color.fin, { line: 2.1 });
}

/** Returns the image of each part, for a species and a colour. */
export function fishParts(species: Species, color: PlayerColor): Record<FishPart, VectorImage> {
  const faces = FACES.map((face): [Face, VectorImage] => [face, {
    box: [-23, -64, 33, -4],
    paint: (ctx) => species.face(ctx, color, face),
  }]);
  return {
    ...Object.fromEntries(faces) as Record<Face, VectorImage>,
    body: { box: [-28, -65, 30, -4], paint: (ctx) => species.body(ctx, color) },
    tail: { box: [-24, -19, 7, 14], paint: (ctx) => species.tail(ctx, color) },
    crest: { box: [-33, -33, 38, 29], paint: (ctx) => species.crest(ctx, color) },
    arm: { box: [-8, -4, 9, 17], paint: (ctx) => paintArm(ctx, color) },
    leg: { box: [-6, -4, 12, 13], paint: (ctx) => paintLeg(ctx, color) },
  };
}

/** Returns the placement of each part, from back to front. The last is the near arm. */
export function placeParts(species: Species, posture: Posture, face: Face): PartPlacement[] {
  const { tail, crest, arm, farArm } = species.joints;
  const onBody = (part: FishPart, [x, y]: Point, angle = 0): PartPlacement => ({ part, x, y: y + posture.bob, angle });
  const leg = (x: number, angle: number, lift: number): PartPlacement => ({ part: "leg", x, y: -11.5 - lift, angle });
  return [
    onBody("tail", tail, posture.tail),
    onBody("crest", crest, posture.crest),
    onBody("arm", farArm, posture.farArm),
    leg(5, posture.farLeg, posture.farLift),
    leg(-6, posture.nearLeg, posture.nearLift),
    onBody("body", [0, 0]),
    onBody(face, [0, 0]),
    onBody("arm", [arm[0] + (1 - arm[0]) * posture.reach, arm[1] + (-20.5 - arm[1]) * posture.reach], posture.nearArm),
  ];
}

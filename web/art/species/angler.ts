/** The art of the anglerfish: a squat body with a wide grin and a glowing lure. */
import { fill, oval, paintShape, stroke, strokeOutlined } from "../canvas.ts";
import { CREAM, withAlpha } from "../palette.ts";
import {
  isMouthOpen,
  paintEye,
  paintFin,
  paintHighlight,
  paintLollingTongue,
  type Species,
  THROAT,
  TONGUE,
} from "./anatomy.ts";

const BODY = "M-21-19C-20-34-12-49 3-49C15-49 21-41 22-32L26-30C28-16 18-7 2-7C-10-7-19-11-21-19Z";

export const angler: Species = {
  name: "Angler",
  joints: { tail: [-19, -20], crest: [0, -47], arm: [-10, -23], farArm: [20, -22] },
  body(ctx, color) {
    paintFin(ctx, color, "M-6-45L-15-49-14-42-22-42-18-35-25-32-17-26Z", "M-10-41L-13-46M-14-36L-19-40");
    paintShape(ctx, BODY, color.css, {
      shade: color.shade,
      depth: 4,
      inside() {
        fill(ctx, "M-12-7Q-8-19 2-20L30-32V0Z", color.belly);
        fill(ctx, "M-22-14Q10-4 28-22V0H-22Z", withAlpha(color.shade, 0.4));
        stroke(ctx, "M-13-35q3 2 0 5M-8-37q3 2 0 5", 1.5, color.shade);
        paintHighlight(ctx, "M-9-41Q-7-44-4-45");
      },
    });
  },
  face(ctx, color, face) {
    const chin = isMouthOpen(face) ? -9 : -14;
    paintShape(ctx, `M-3-29Q10-27 25-31C26 ${chin} 2 ${chin + 1} -3-29Z`, THROAT, {
      line: 2.2,
      inside() {
        fill(ctx, oval(11, chin - 5, 7, 4), TONGUE);
        const top = "M-1-30l3.5 7 3-7zM7-30l3 7.5 3-7.5zM15-31l3 8 3-8z";
        const bottom = `M3 ${chin - 5}l3.5-6 3 9zM11 ${chin - 2}l3.3-8 3 8zM18 ${chin - 5}l3-7 3 5z`;
        fill(ctx, top + bottom, CREAM);
      },
    });
    paintEye(ctx, color, face, { at: [16, -39], radius: 4.6, inward: -1, lid: 0.36, scowl: 0.1 });
    paintEye(ctx, color, face, { at: [5.5, -38.5], radius: 6.4, inward: 1, lid: 0.36, scowl: 0.1 });
    if (face === "dead") paintLollingTongue(ctx, 9, -16);
  },
  tail(ctx, color) {
    paintFin(ctx, color, "M3-3C-3-5-6-12-12-12Q-18-1-12 10C-6 10-3 5 3 4Z", "M-3-2L-11-7M-3 0H-12M-3 2L-11 6");
  },
  crest(ctx, color) {
    const glow = ctx.createRadialGradient(22, -10, 3, 22, -10, 12);
    glow.addColorStop(0, "#fff7b0c0");
    glow.addColorStop(1, "#fff7b000");
    fill(ctx, oval(22, -10, 12), glow);
    strokeOutlined(ctx, "M0 2C-2-16 14-23 21-14", 1.8, color.css);
    paintShape(ctx, oval(22, -10, 4.8), "#fffbd0", { line: 2, shade: "#ffd53e", depth: 1.8 });
  },
};

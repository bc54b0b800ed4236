/** The art of the pufferfish: a round, spiny body with wide eyes. */
import { fill, oval, paintShape, stroke, withTransform } from "../canvas.ts";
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

const SPINES = [-2.2, -1.15, -0.72, -0.29, 0.14, 0.57, 1.55];
const FRECKLES = [[-13, -40, 2.2], [-7, -46, 1.6], [-16, -33, 1.6], [-9, -35, 1.4], [0, -49, 1.2]];

export const puffer: Species = {
  name: "Puffer",
  joints: { tail: [-20, -27], crest: [0, -30], arm: [-8, -25], farArm: [17, -22] },
  body(ctx, color) {
    paintShape(ctx, oval(0, -30, 22.5, 22), color.css, {
      shade: color.shade,
      inside() {
        fill(ctx, "M-24-24Q-18-28-13-24Q-7-29 0-25Q10-31 24-29V0H-24Z", color.belly);
        fill(ctx, "M-24-22C-12-6 16-8 24-34V0H-24Z", withAlpha(color.shade, 0.4));
        for (const [x, y, radius] of FRECKLES) fill(ctx, oval(x, y, radius), color.shade);
        stroke(ctx, "M-1-18l1.5 2 1.5-2M7-17l1.5 2 1.5-2", 1.2, color.shade);
        paintHighlight(ctx, "M-14-44.5Q-11-48-7-49.5");
      },
    });
  },
  face(ctx, color, face) {
    paintEye(ctx, color, face, { at: [17, -39], radius: 6, inward: -1 });
    paintEye(ctx, color, face, { at: [4.5, -38], radius: 7.8, inward: 1 });
    fill(ctx, oval(4, -26, 4, 2.4), withAlpha(TONGUE, 0.6));
    if (face === "happy") {
      const inside = (): void => fill(ctx, oval(14, -19, 5, 3), TONGUE);
      paintShape(ctx, "M9-27Q16-26 22-29C22-17 11-16 9-27Z", THROAT, { line: 2, inside });
      return;
    }
    const open = isMouthOpen(face) ? 1.3 : 1;
    paintShape(ctx, oval(17.5, -25.5, 5.2 * open, 4.6 * open), TONGUE, { line: 2, shade: "#d94a68", depth: 1.5 });
    fill(ctx, oval(18.3, -25.5, 2 * open * open, 1.3 * open ** 3), THROAT);
    if (face === "dead") paintLollingTongue(ctx, 15, -24);
  },
  tail(ctx, color) {
    paintFin(ctx, color, "M3-2L-8-10Q-14-8-12-3Q-16 0-12 3Q-14 8-8 10L3 3Z", "M-2-1L-9-4M-2 1L-9 4");
  },
  crest(ctx) {
    const spine = (): void => paintShape(ctx, "M-4.5-20L0-30.5 4.5-20Z", CREAM, { line: 2.2 });
    for (const angle of SPINES) withTransform(ctx, 0, 0, spine, angle);
  },
};

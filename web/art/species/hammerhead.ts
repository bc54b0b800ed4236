/** The art of the hammerhead: a tall shark with its eyes far apart. */
import { fill, oval, paintShape, stroke } from "../canvas.ts";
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

const BODY = "M-8-45C-9-36-15-28-14-18C-13-10-7-8 0-8C10-8 15-15 16-26C17-34 15-40 15-45" +
  "L23-46C29-47 29-61 22-61C12-60 8-62 3-62C-3-62-7-59-15-59C-23-58-22-44-14-44Z";

export const hammerhead: Species = {
  name: "Hammerhead",
  joints: { tail: [-11, -15], crest: [-9, -31], arm: [-5, -26], farArm: [12, -26] },
  body(ctx, color) {
    paintShape(ctx, BODY, color.css, {
      shade: color.shade,
      inside() {
        fill(ctx, "M-1-6C-4-20-2-36 3-41Q10-44 20-42V0Z", color.belly);
        fill(ctx, "M-16-14Q8-6 18-28V0H-16Z", withAlpha(color.shade, 0.4));
        fill(ctx, "M-10-46Q4-48 18-46V-42Q4-45-10-41Z", withAlpha(color.shade, 0.7));
        stroke(ctx, "M-7-37l3 1M-8-33.5l3 1", 1.4, color.shade);
        paintHighlight(ctx, "M-2-57.5Q2-59 6-58.5");
      },
    });
  },
  face(ctx, color, face) {
    paintEye(ctx, color, face, { at: [21, -53.5], radius: 5.8, inward: -1, lid: 0.26, scowl: 0.2 });
    paintEye(ctx, color, face, { at: [-12.5, -51.5], radius: 6.6, inward: 1, lid: 0.26, scowl: 0.2 });
    if (isMouthOpen(face)) {
      paintShape(ctx, "M-1-40Q8-39 16-41C17-23 1-22-1-40Z", THROAT, {
        line: 2,
        inside() {
          fill(ctx, oval(8, -27, 5, 4), TONGUE);
          fill(ctx, "M-1-41l3 6 3-5 3 5 3-5 3 5 3-7z", CREAM);
        },
      });
    } else {
      const inside = (): void => stroke(ctx, "M0-38l3 3 2.5-3 3 4 2.5-4 3 3 3-4", 1.2);
      paintShape(ctx, "M-2-41Q8-38 18-41C16-28 1-28-2-41Z", "#fffdf4", { line: 2, inside });
    }
    if (face === "dead") paintLollingTongue(ctx, 5, -31);
  },
  tail(ctx, color) {
    const outline = "M3-6C-4-3-9-5-12-9Q-15-14-21-16Q-20-7-16-1Q-19 3-19 9Q-13 8-9 4Q-3 6 4 5Z";
    paintShape(ctx, outline, color.css, {
      shade: color.shade,
      inside: () => fill(ctx, "M-24-20H-12L-13-8-24-5Z", color.fin),
    });
  },
  crest(ctx, color) {
    paintFin(ctx, color, "M4-8Q-6-12-16-9Q-9-3-7 7L3 6Z", "M-2-4L-9-7");
  },
};

/** The art of the snapper: a striped body with a spiked fin and an underbite. */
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

const BODY = "M-15-15C-21-30-17-52 0-55C12-57 21-49 23-37C23-29 19-24 16-18C12-10 4-7-3-8C-9-8-13-11-15-15Z";

export const snapper: Species = {
  name: "Snapper",
  joints: { tail: [-13, -18], crest: [-4, -46], arm: [-5, -25], farArm: [14, -23] },
  body(ctx, color) {
    paintShape(ctx, BODY, color.css, {
      shade: color.shade,
      depth: 4,
      inside() {
        paintShape(ctx, oval(13, -18, 12, 13), color.belly, { line: 0 });
        fill(ctx, "M-22-12Q4-6 22-24V0H-22Z", withAlpha(color.shade, 0.4));
        fill(ctx, "M-18-47L-4-40-20-40ZM-21-37L-5-32-21-30ZM-21-27L-8-24-19-20Z", color.shade);
        paintHighlight(ctx, "M-9-47Q-6-51-2-51.5");
      },
    });
  },
  face(ctx, color, face) {
    paintEye(ctx, color, face, { at: [16.5, -44], radius: 5, inward: -1, lid: 0.2, scowl: 0.35 });
    paintEye(ctx, color, face, { at: [6, -42.5], radius: 6.8, inward: 1, lid: 0.2, scowl: 0.35 });
    const drop = isMouthOpen(face) ? 6 : 0;
    if (drop) {
      const inside = (): void => fill(ctx, oval(11, -25, 6, 4), TONGUE);
      paintShape(ctx, "M3-30Q14-32 23-35L22-24Q8-18 3-30Z", THROAT, { line: 2, inside });
    }
    ctx.save();
    ctx.translate(3, -30);
    ctx.rotate(drop * 0.06);
    paintShape(ctx, "M6 1l2.5-5.5 3 5.5zM12 0l3-6 2.5 6zM18-1l3.5-7 2 7z", CREAM, { line: 1.5 });
    const jaw = "M0 0Q12 2 24-2.5C28 0 24 7 16 8.5Q7 10 2 6";
    fill(ctx, jaw, color.belly);
    stroke(ctx, jaw, 2.2);
    stroke(ctx, "M-1.5 1.5L1-2", 1.8);
    ctx.restore();
    if (face === "dead") paintLollingTongue(ctx, 12, -26);
  },
  tail(ctx, color) {
    paintFin(ctx, color, "M3-4C-4-5-8-14-18-15Q-17-6-12-1Q-17 4-18 11C-8 11-4 5 3 5Z", "M-3-2L-13-10M-3 2L-13 7");
  },
  crest(ctx, color) {
    const spikes = "M11-5Q10-14 4-19L1-13Q-2-18-9-19L-8-11Q-13-14-19-12L-14-5Q-19-5-22-1L-11 8Z";
    paintFin(ctx, color, spikes, "M6-6L4-14M0-4L-6-14M-5-1L-14-9M-7 4L-17-1");
  },
};

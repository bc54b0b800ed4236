/** Paints jump-through platforms in each theme's style: a coral shelf, a girder, logs or bones. */
import { multiples } from "../area.ts";
import { type Context2D, fill, oval, paintShape, roundedRect, stroke, strokeOutlined } from "../canvas.ts";
import type { ThemeStyle } from "../theme_styles.ts";
import { CREAM, OUTLINE_COLOR, withAlpha } from "../palette.ts";
import { hashRandom } from "../hash_random.ts";
import type { Ledge } from "./ground.ts";

type Painter = (ctx: Context2D, ledge: Ledge) => void;

/** Cuts a ledge into pieces about `length` long. */
function pieces({ left, right }: Ledge, length: number): [left: number, right: number][] {
  const cuts = [left, ...multiples(length, left + length / 2, right - length / 2), right];
  return cuts.slice(1).map((cut, index) => [cuts[index], cut]);
}

const shelf: Painter = (ctx, ledge) => {
  const { left, right, y } = ledge;
  const twigs = pieces(ledge, 32).map(([from, to]) => {
    const [x, drop, side] = [(from + to) / 2, 11 + hashRandom(from, y) * 5, hashRandom(from, y, 1) < 0.5 ? -1 : 1];
    return `M${x - 9} ${y + 6}q2 8 9 8t9-8M${x} ${y + 6}q${side * -1} ${drop * 0.7} ${side * 3} ${drop}`;
  });
  strokeOutlined(ctx, twigs.join(""), 3, "#d9607f");
  paintShape(ctx, roundedRect(left - 2, y, right - left + 4, 10, 6), "#ffab8f", { shade: "#f07b7e" });
  for (const x of multiples(8, left + 6, right - 6)) {
    fill(ctx, oval(x, y + 3.4 + hashRandom(x, y) * 2, 1.1), hashRandom(x, y, 2) < 0.5 ? CREAM : "#f07b7e");
  }
};

const girder: Painter = (ctx, ledge) => {
  const { left, right, y } = ledge;
  const truss = pieces(ledge, 32).map(([from, to]) =>
    `M${from + 3} ${y + 7}L${(from + to) / 2} ${y + 19}L${to - 3} ${y + 7}`
  );
  strokeOutlined(ctx, `${truss.join("")}M${left + 14} ${y + 19}H${right - 14}`, 2.2, "#7484a8");
  paintShape(ctx, roundedRect(left - 1, y, right - left + 2, 10, 3), "#b9c8dc", {
    shade: "#8494b6",
    inside() {
      for (const x of multiples(16, left, right)) {
        if (hashRandom(x, y) < 0.25) fill(ctx, oval(x + 4, y + 9, 8, 5), "#cc7a4e");
        fill(ctx, oval(x + 8, y + 4.6, 1.5), "#565a7d");
      }
    },
  });
};

const logs: Painter = (ctx, ledge) => {
  const { left, right, y } = ledge;
  paintShape(ctx, roundedRect(left + 5, y + 7, right - left - 10, 9, 5), "#96603c", { shade: "#7d4630" });
  paintShape(ctx, roundedRect(left - 2, y, right - left + 4, 10, 5), "#dba564", { shade: "#b9773f" });
  for (const [from, to] of pieces(ledge, 32)) {
    stroke(ctx, `M${from + 8} ${y + 4}h${(to - from) * (0.15 + hashRandom(from, y) * 0.3)}`, 1.3, "#96603c");
  }
  for (const x of [left + 10, ...multiples(64, left + 40, right - 40), right - 10]) {
    strokeOutlined(ctx, `M${x - 2} ${y + 1}l1 14M${x + 2} ${y + 1}l1 14`, 2, "#f0dfb0");
  }
};

const bones: Painter = (ctx, ledge) => {
  const { y } = ledge;
  for (const [from, to] of pieces(ledge, 64)) {
    const [left, right] = [from + 9, to - 9];
    const rightEnd = `c3-5 13-1 7 5.5c6 7-4 11-7 4`;
    const leftEnd = `c-3 7-13 3-7-4c-6-6.5 4-10.5 7-5.5`;
    paintShape(ctx, `M${left} ${y + 1}H${right}${rightEnd}H${left}${leftEnd}Z`, "#f2ead9", { shade: "#bdb0d4" });
    stroke(
      ctx,
      `M${from + 14 + hashRandom(from, y) * (to - from - 30)} ${y + 1}l2 3-2 2`,
      1.2,
      withAlpha(OUTLINE_COLOR, 0.6),
    );
  }
};

const PAINTERS: Record<ThemeStyle["platform"], Painter> = { shelf, girder, logs, bones };

/** Paints a jump-through platform: thin, and open underneath, unlike solid ground. */
export function paintPlatform(ctx: Context2D, style: ThemeStyle, ledge: Ledge): void {
  PAINTERS[style.platform](ctx, ledge);
}

/** Paints map decorations (coral, kelp, shells and so on), and generates some for a map that has none of its own. */
import type { Decoration, DecorationKind, Scenery } from "../../engine/map/mod.ts";
import { multiples } from "./area.ts";
import {
  type Context2D,
  fill,
  oval,
  paintShape,
  roundedPolygon,
  roundedRect,
  stroke,
  strokeOutlined,
  type VectorImage,
  withTransform,
} from "./canvas.ts";
import { type ShadedColor, THEME_STYLES, type ThemeStyle } from "./theme_styles.ts";
import { CREAM, cycle, mix, withAlpha } from "./palette.ts";
import { hashRandom, seededRandom } from "./hash_random.ts";
import { sceneryOutline } from "./terrain/details.ts";
import { Ground } from "./terrain/mod.ts";

interface DecorationOptions {
  readonly style: ThemeStyle;
  readonly outlineColor: string;
  readonly accent: ShadedColor;
  readonly variant: number;
  readonly height: number;
}

interface DecorationType {
  readonly width: number;
  readonly height: number;
  /** How far the decoration sways, in radians. */
  readonly sway: number;
  paint(ctx: Context2D, options: DecorationOptions): void;
}

/** Mixes a little of the water's colour into a colour, so that fish and items stand out in front of it. */
function tintWithWater(style: ThemeStyle, [base, shade]: ShadedColor): ShadedColor {
  return [mix(base, style.water[1], 0.16), mix(shade, style.water[1], 0.16)];
}

function paintCoral(ctx: Context2D, { outlineColor, accent: [base, shade], variant }: DecorationOptions): void {
  if (variant === 1) {
    for (const [x, height, lean] of [[-8, 34, -0.25], [9, 40, 0.2], [0, 50, -0.03], [5, 20, 0.4]]) {
      withTransform(ctx, x, 3, () => {
        paintShape(ctx, roundedPolygon([[-4, 0], [-7.5, -height], [7.5, -height], [4, 0]], 5), base, {
          shade,
          depth: 4,
          line: 2,
          outlineColor,
        });
        paintShape(ctx, oval(0, 3.5 - height, 4, 1.8), mix(shade, outlineColor, 0.5), { line: 0 });
      }, lean);
    }
    return;
  }
  const branches = variant === 0
    ? "M0 2V-14Q-2-28 2-46M0-10Q-15-12-17-30M-13-16Q-8-24-9-38M0-16Q14-18 17-36M1-30Q8-33 9-42M10-19Q17-18 20-22"
    : "M0 2Q0-16-7-28T-8-46M-2-12Q-16-14-19-26M-7-28Q-15-30-17-38M0-8Q10-16 9-30T6-44M8-20Q19-24 18-38";
  strokeOutlined(ctx, branches, 6, shade, outlineColor);
  withTransform(ctx, -0.8, -0.8, () => stroke(ctx, branches, 4, base));
  ctx.setLineDash([0.1, 9]);
  withTransform(ctx, -1, -1, () => stroke(ctx, branches, 1.8, withAlpha(CREAM, 0.55)));
  ctx.setLineDash([]);
}

function paintKelp(ctx: Context2D, { style, outlineColor, variant, height }: DecorationOptions): void {
  const [base, shade] = tintWithWater(style, style.weed);
  const xOf = (up: number): number => Math.sin(up / 17 + variant * 2) * 3;
  const leaf = (): void =>
    paintShape(ctx, "M0 0C-7-6-7-15 1-23C1-16 8-8 0 0Z", base, { shade, depth: 3.2, line: 1.8, outlineColor });
  const leafHeights = multiples(11, 4, height - 22);
  strokeOutlined(
    ctx,
    `M0 3${leafHeights.map((up) => `L${xOf(up)} ${-up}`).join("")}L0 ${20 - height}`,
    2,
    shade,
    outlineColor,
  );
  leafHeights.forEach((up, index) => withTransform(ctx, xOf(up), -up, leaf, (index + variant) % 2 ? 0.75 : -0.85));
  withTransform(ctx, 0, 22 - height, leaf);
}

function paintShell(ctx: Context2D, { outlineColor, accent: [base, shade] }: DecorationOptions): void {
  const fan = "M-6 1L-17-9Q-19-16-12-17Q-11-24-4-22Q0-27 4-22Q11-24 12-17Q19-16 17-9L6 1Z";
  const inside = (): void => stroke(ctx, "M-3-2L-12-17M-1-2L-4-22M1-2L4-22M3-2L12-17", 1.5, shade);
  paintShape(ctx, fan, mix(base, CREAM, 0.5), { shade: base, line: 2, outlineColor, inside });
  paintShape(ctx, roundedRect(-8, -4, 16, 6, 3), base, { line: 2, outlineColor });
}

function paintRock(ctx: Context2D, { style, outlineColor }: DecorationOptions): void {
  const color = mix(style.material === "planks" ? "#7484a8" : style.rock, style.water[1], 0.3);
  const options = { shade: mix(color, style.core, 0.35), depth: 4, line: 2, outlineColor };
  paintShape(ctx, roundedPolygon([[-23, 4], [-19, -21], [-2, -31], [14, -20], [17, 4]], 9), color, options);
  paintShape(ctx, roundedPolygon([[5, 4], [9, -13], [21, -14], [25, 4]], 7), color, options);
  stroke(ctx, "M-14-17q2-5 9-7", 2, withAlpha(CREAM, 0.3));
}

function paintAnemone(
  ctx: Context2D,
  { style, outlineColor, accent: [base, shade], variant }: DecorationOptions,
): void {
  for (const arm of [-3, 3, -2, 2, -1, 1, 0]) {
    const [x, y] = [arm * 5.6, -31 + arm * arm * 1.5];
    strokeOutlined(
      ctx,
      `M${arm * 2} -9Q${arm * 2.5 + 2} ${y * 0.75} ${x} ${y}`,
      3.6,
      arm % 2 ? shade : base,
      outlineColor,
    );
    fill(ctx, oval(x, y, 1.8), mix(base, CREAM, 0.7));
  }
  const [foot, footShade] = tintWithWater(style, cycle(style.accents, variant + 2));
  paintShape(ctx, roundedPolygon([[-12, 3], [-9, -12], [9, -12], [12, 3]], 5), foot, {
    shade: footShade,
    line: 2,
    outlineColor,
  });
}

function paintBarrel(ctx: Context2D, { style, outlineColor }: DecorationOptions): void {
  const tint = (color: string): string => mix(color, style.water[1], 0.12);
  paintShape(ctx, "M-12 1Q-19-19-12-38H12Q19-19 12 1Z", tint("#b9773f"), {
    shade: tint("#7d4630"),
    depth: 5,
    line: 2,
    outlineColor,
    inside() {
      stroke(ctx, "M-6 1Q-10-19-6-38M1 1V-38M7 1Q11-19 7-38", 1.2, tint("#5d3428"));
      strokeOutlined(ctx, "M-18-30Q0-27 18-30M-18-9Q0-6 18-9", 2.4, tint("#9aa8c4"), outlineColor);
    },
  });
}

function paintCrystal(ctx: Context2D, { outlineColor, accent: [base, shade] }: DecorationOptions): void {
  for (const [x, length, lean] of [[-5, 30, -0.5], [6, 34, 0.42], [0, 48, -0.05], [3, 19, 0.75]]) {
    withTransform(ctx, x, 3, () => {
      paintShape(ctx, `M-4 0L-7 ${10 - length}L0 ${-length}L7 ${10 - length}L4 0Z`, mix(base, "#ffffff", 0.2), {
        line: 2,
        outlineColor,
        inside() {
          fill(ctx, `M0 0L2 ${11 - length}L0 ${-length}H9V0Z`, shade);
          stroke(ctx, `M-3.5 ${12 - length}l.6 ${length / 5}`, 1.6, "#ffffffc0");
        },
      });
    }, lean);
  }
}

/** Each kind of decoration, at its natural size. */
export const DECORATION_TYPES: Readonly<Record<DecorationKind, DecorationType>> = {
  coral: { width: 48, height: 50, sway: 0.025, paint: paintCoral },
  kelp: { width: 36, height: 96, sway: 0.1, paint: paintKelp },
  shell: { width: 36, height: 26, sway: 0, paint: paintShell },
  rock: { width: 48, height: 30, sway: 0, paint: paintRock },
  anemone: { width: 42, height: 35, sway: 0.12, paint: paintAnemone },
  barrel: { width: 33, height: 39, sway: 0, paint: paintBarrel },
  crystal: { width: 42, height: 46, sway: 0, paint: paintCrystal },
};

/** The image for a decoration, with its pivot at its base, and the scale at which it fills the decoration's box. */
interface DecorationArt {
  /** A cache key, which is equal for decorations of one theme that have the same image. */
  readonly key: string;
  readonly image: VectorImage;
  readonly scaleX: number;
  readonly scaleY: number;
}

/** Chooses the image for a decoration. */
export function decorationArt(style: ThemeStyle, decoration: Decoration): DecorationArt {
  const { kind } = decoration;
  const type = DECORATION_TYPES[kind];
  const variant = Math.floor(hashRandom(decoration.x, decoration.y, 20) * 3);
  const scaleX = Math.min(decoration.width / type.width, kind === "kelp" ? decoration.height / 64 : Infinity);
  // Kelp gets more leaves to fill a tall box, whereas other kinds are stretched.
  const kelpHeight = Math.min(256, Math.round(decoration.height / scaleX / 32) * 32) || 64;
  const height = kind === "kelp" ? kelpHeight : type.height;
  const options = {
    style,
    outlineColor: sceneryOutline(style),
    accent: tintWithWater(style, cycle(style.accents, variant)),
    variant,
    height,
  };
  return {
    key: `${kind} ${variant} ${height}`,
    image: { box: [-30, -height - 6, 30, 8], paint: (ctx) => type.paint(ctx, options) },
    scaleX: decoration.flipX ? -scaleX : scaleX,
    scaleY: decoration.height / height,
  };
}

/** Returns the map's decorations. If it has none, generates some that suit its theme, on floors with room for them. */
export function decorationsOf(scenery: Scenery): readonly Decoration[] {
  if (scenery.decorations.length > 0) return scenery.decorations;
  const ground = new Ground(scenery.terrain);
  const floors = ground.ledges(ground.area);
  return floors.filter(({ kind }) => kind === "floor").flatMap(({ left, right, y }) =>
    multiples(56, left + 24, right - 24).flatMap((x): Decoration[] => {
      const random = seededRandom(x, y);
      const kind = cycle(THEME_STYLES[scenery.theme].defaultDecorations, random(0, 100));
      const size = random(0.75, 1.1);
      const [width, height] = [DECORATION_TYPES[kind].width * size, DECORATION_TYPES[kind].height * size];
      const hasRoom = ground.isClear({ left: x - 16, top: y - height, right: x + 16, bottom: y });
      return hasRoom && random(0, 1) < 0.45 ? [{ kind, x, y, width, height, flipX: random(0, 1) < 0.5 }] : [];
    })
  );
}

/** Paints a decoration at its position on the map. */
export function paintDecoration(ctx: Context2D, style: ThemeStyle, decoration: Decoration): void {
  const { image, scaleX, scaleY } = decorationArt(style, decoration);
  withTransform(ctx, decoration.x, decoration.y, () => {
    ctx.scale(scaleX, scaleY);
    image.paint(ctx);
  });
}

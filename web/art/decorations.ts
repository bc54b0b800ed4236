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

interface DecorationStyle {
  readonly look: ThemeStyle;
  readonly ink: string;
  readonly bloom: ShadedColor;
  readonly variant: number;
  readonly height: number;
}

interface DecorationType {
  readonly width: number;
  readonly height: number;
  /** How far the current bends it, in radians. */
  readonly sway: number;
  paint(brush: Context2D, style: DecorationStyle): void;
}

/** Dulls colours with a little of the water, so that fish and items stand out before them. */
function tintWithWater(look: ThemeStyle, [base, shade]: ShadedColor): ShadedColor {
  return [mix(base, look.water[1], 0.16), mix(shade, look.water[1], 0.16)];
}

function paintCoral(brush: Context2D, { ink, bloom: [base, shade], variant }: DecorationStyle): void {
  if (variant === 1) {
    for (const [x, height, lean] of [[-8, 34, -0.25], [9, 40, 0.2], [0, 50, -0.03], [5, 20, 0.4]]) {
      withTransform(brush, x, 3, () => {
        paintShape(brush, roundedPolygon([[-4, 0], [-7.5, -height], [7.5, -height], [4, 0]], 5), base, {
          shade,
          depth: 4,
          line: 2,
          ink,
        });
        paintShape(brush, oval(0, 3.5 - height, 4, 1.8), mix(shade, ink, 0.5), { line: 0 });
      }, lean);
    }
    return;
  }
  const branches = variant === 0
    ? "M0 2V-14Q-2-28 2-46M0-10Q-15-12-17-30M-13-16Q-8-24-9-38M0-16Q14-18 17-36M1-30Q8-33 9-42M10-19Q17-18 20-22"
    : "M0 2Q0-16-7-28T-8-46M-2-12Q-16-14-19-26M-7-28Q-15-30-17-38M0-8Q10-16 9-30T6-44M8-20Q19-24 18-38";
  strokeOutlined(brush, branches, 6, shade, ink);
  withTransform(brush, -0.8, -0.8, () => stroke(brush, branches, 4, base));
  brush.setLineDash([0.1, 9]);
  withTransform(brush, -1, -1, () => stroke(brush, branches, 1.8, withAlpha(CREAM, 0.55)));
  brush.setLineDash([]);
}

function paintKelp(brush: Context2D, { look, ink, variant, height }: DecorationStyle): void {
  const [base, shade] = tintWithWater(look, look.weed);
  const xOf = (up: number): number => Math.sin(up / 17 + variant * 2) * 3;
  const leaf = (): void =>
    paintShape(brush, "M0 0C-7-6-7-15 1-23C1-16 8-8 0 0Z", base, { shade, depth: 3.2, line: 1.8, ink });
  const leafHeights = multiples(11, 4, height - 22);
  strokeOutlined(
    brush,
    `M0 3${leafHeights.map((up) => `L${xOf(up)} ${-up}`).join("")}L0 ${20 - height}`,
    2,
    shade,
    ink,
  );
  leafHeights.forEach((up, index) => withTransform(brush, xOf(up), -up, leaf, (index + variant) % 2 ? 0.75 : -0.85));
  withTransform(brush, 0, 22 - height, leaf);
}

function paintShell(brush: Context2D, { ink, bloom: [base, shade] }: DecorationStyle): void {
  const fan = "M-6 1L-17-9Q-19-16-12-17Q-11-24-4-22Q0-27 4-22Q11-24 12-17Q19-16 17-9L6 1Z";
  const inside = (): void => stroke(brush, "M-3-2L-12-17M-1-2L-4-22M1-2L4-22M3-2L12-17", 1.5, shade);
  paintShape(brush, fan, mix(base, CREAM, 0.5), { shade: base, line: 2, ink, inside });
  paintShape(brush, roundedRect(-8, -4, 16, 6, 3), base, { line: 2, ink });
}

function paintRock(brush: Context2D, { look, ink }: DecorationStyle): void {
  const color = mix(look.material === "planks" ? "#7484a8" : look.rock, look.water[1], 0.3);
  const style = { shade: mix(color, look.core, 0.35), depth: 4, line: 2, ink };
  paintShape(brush, roundedPolygon([[-23, 4], [-19, -21], [-2, -31], [14, -20], [17, 4]], 9), color, style);
  paintShape(brush, roundedPolygon([[5, 4], [9, -13], [21, -14], [25, 4]], 7), color, style);
  stroke(brush, "M-14-17q2-5 9-7", 2, withAlpha(CREAM, 0.3));
}

function paintAnemone(brush: Context2D, { look, ink, bloom: [base, shade], variant }: DecorationStyle): void {
  for (const arm of [-3, 3, -2, 2, -1, 1, 0]) {
    const [x, y] = [arm * 5.6, -31 + arm * arm * 1.5];
    strokeOutlined(brush, `M${arm * 2} -9Q${arm * 2.5 + 2} ${y * 0.75} ${x} ${y}`, 3.6, arm % 2 ? shade : base, ink);
    fill(brush, oval(x, y, 1.8), mix(base, CREAM, 0.7));
  }
  const [foot, footShade] = tintWithWater(look, cycle(look.accents, variant + 2));
  paintShape(brush, roundedPolygon([[-12, 3], [-9, -12], [9, -12], [12, 3]], 5), foot, {
    shade: footShade,
    line: 2,
    ink,
  });
}

function paintBarrel(brush: Context2D, { look, ink }: DecorationStyle): void {
  const tint = (color: string): string => mix(color, look.water[1], 0.12);
  paintShape(brush, "M-12 1Q-19-19-12-38H12Q19-19 12 1Z", tint("#b9773f"), {
    shade: tint("#7d4630"),
    depth: 5,
    line: 2,
    ink,
    inside() {
      stroke(brush, "M-6 1Q-10-19-6-38M1 1V-38M7 1Q11-19 7-38", 1.2, tint("#5d3428"));
      strokeOutlined(brush, "M-18-30Q0-27 18-30M-18-9Q0-6 18-9", 2.4, tint("#9aa8c4"), ink);
    },
  });
}

function paintCrystal(brush: Context2D, { ink, bloom: [base, shade] }: DecorationStyle): void {
  for (const [x, length, lean] of [[-5, 30, -0.5], [6, 34, 0.42], [0, 48, -0.05], [3, 19, 0.75]]) {
    withTransform(brush, x, 3, () => {
      paintShape(brush, `M-4 0L-7 ${10 - length}L0 ${-length}L7 ${10 - length}L4 0Z`, mix(base, "#ffffff", 0.2), {
        line: 2,
        ink,
        inside() {
          fill(brush, `M0 0L2 ${11 - length}L0 ${-length}H9V0Z`, shade);
          stroke(brush, `M-3.5 ${12 - length}l.6 ${length / 5}`, 1.6, "#ffffffc0");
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

/** The picture for a decoration, which stands on its pivot, and the scale at which it fills its box. */
interface DecorationArt {
  /** The same for decorations of one theme that share a picture. */
  readonly key: string;
  readonly drawing: VectorImage;
  readonly scaleX: number;
  readonly scaleY: number;
}

/** Chooses the picture for a decoration. */
export function decorationArt(look: ThemeStyle, decoration: Decoration): DecorationArt {
  const { kind } = decoration;
  const type = DECORATION_TYPES[kind];
  const variant = Math.floor(hashRandom(decoration.x, decoration.y, 20) * 3);
  const scaleX = Math.min(decoration.width / type.width, kind === "kelp" ? decoration.height / 64 : Infinity);
  // Kelp grows more leaves to fill a tall box, where the others are stretched.
  const kelpHeight = Math.min(256, Math.round(decoration.height / scaleX / 32) * 32) || 64;
  const height = kind === "kelp" ? kelpHeight : type.height;
  const style = {
    look,
    ink: sceneryOutline(look),
    bloom: tintWithWater(look, cycle(look.accents, variant)),
    variant,
    height,
  };
  return {
    key: `${kind} ${variant} ${height}`,
    drawing: { box: [-30, -height - 6, 30, 8], paint: (brush) => type.paint(brush, style) },
    scaleX: decoration.flipX ? -scaleX : scaleX,
    scaleY: decoration.height / height,
  };
}

/** The map's decorations or, if it has none, some that suit its theme, on floors with room for them. */
export function decorationsOf(scenery: Scenery): readonly Decoration[] {
  if (scenery.decorations.length > 0) return scenery.decorations;
  const ground = new Ground(scenery.terrain);
  const floors = ground.ledges(ground.area);
  return floors.filter(({ kind }) => kind === "floor").flatMap(({ left, right, y }) =>
    multiples(56, left + 24, right - 24).flatMap((x): Decoration[] => {
      const roll = seededRandom(x, y);
      const kind = cycle(THEME_STYLES[scenery.theme].defaultDecorations, roll(0, 100));
      const size = roll(0.75, 1.1);
      const [width, height] = [DECORATION_TYPES[kind].width * size, DECORATION_TYPES[kind].height * size];
      const hasRoom = ground.isClear({ left: x - 16, top: y - height, right: x + 16, bottom: y });
      return hasRoom && roll(0, 1) < 0.45 ? [{ kind, x, y, width, height, flipX: roll(0, 1) < 0.5 }] : [];
    })
  );
}

/** Paints a decoration where it stands. */
export function paintDecoration(brush: Context2D, look: ThemeStyle, decoration: Decoration): void {
  const { drawing, scaleX, scaleY } = decorationArt(look, decoration);
  withTransform(brush, decoration.x, decoration.y, () => {
    brush.scale(scaleX, scaleY);
    drawing.paint(brush);
  });
}

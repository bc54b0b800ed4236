import type { Texture } from "pixi.js";
import type { FishView } from "../../engine/protocol/frame.ts";
import { type Area, grow, type Spot } from "../art/area.ts";
import { blankCanvas, type Drawing, oval } from "../art/brush.ts";
import { nameTag } from "../art/name_tag.ts";
import { colorNumber, cycle, PLAYER_COLORS } from "../art/palette.ts";
import { drawPortrait } from "../art/portrait.ts";
import type { Atlas } from "./atlas.ts";
import { clamp, easing, isAlive, lerp, placing } from "./blend.ts";
import { clearArea, type Viewport } from "./camera.ts";
import type { ScenePlayer } from "./round.ts";
import { SpriteBatch } from "./sprite_batch.ts";

const MOST_ALARMS = 8;
const ALARM_RED = 0xff5252;

interface Sign {
  readonly tag: Texture;
  readonly face: Texture;
  readonly tint: number;
  /** How far the tag has risen to keep clear of others. */
  lift: number;
}

/** What there is to point out in one frame. Positions are in map pixels. */
interface Sights {
  readonly fish: readonly FishView[];
  readonly winner: number | null;
  readonly looming: readonly Spot[];
}

function roundPortrait(player: ScenePlayer): Drawing {
  return {
    box: [-17, -17, 17, 17],
    paint(brush) {
      const { canvas } = blankCanvas(96, 96);
      drawPortrait(canvas, { ...player, crop: "head" });
      brush.clip(oval(0, 0, 16.5));
      brush.imageSmoothingQuality = "high";
      brush.drawImage(canvas, -18, -18, 36, 36);
    },
  };
}

/** What is drawn at the size of the screen, whatever the zoom: names, and pointers to fish and dangers out of view. */
export class Signposts extends SpriteBatch {
  readonly #atlas: Atlas;
  #signs: Sign[] = [];

  constructor(atlas: Atlas) {
    super();
    this.#atlas = atlas;
  }

  setPlayers(players: readonly ScenePlayer[]): void {
    this.#signs = players.map((player) => {
      const color = cycle(PLAYER_COLORS, player.color);
      const tag = nameTag(player.name, color, player.local);
      return {
        tag: this.#atlas.texture(`tag ${color.name} ${player.local} ${player.name}`, tag),
        face: this.#atlas.texture(`face ${color.name} ${player.species}`, roundPortrait(player)),
        tint: colorNumber(color.css),
        lift: 0,
      };
    });
  }

  /** `view` is the part of the map that fills the screen. */
  update(sights: Sights, view: Area, viewport: Viewport, time: number, seconds: number): void {
    const zoom = viewport.width / (view.right - view.left);
    const size = clamp(Math.sqrt(viewport.width * viewport.height) / 960, 0.85, 1.6);
    const onScreen = ({ x, y }: Spot): Spot => ({ x: (x - view.left) * zoom, y: (y - view.top) * zoom });
    const rim = grow(clearArea(viewport), -36 * size);
    const tags: { x: number; y: number; half: number }[] = [];
    for (const fish of sights.fish) {
      const sign = this.#signs[fish.seat];
      if (!sign || !isAlive(fish)) continue;
      if (fish.x < view.left || fish.x > view.right || fish.y < view.top || fish.y > view.bottom) {
        this.#point(onScreen(fish), rim, sign.face, sign.tint, size);
        continue;
      }
      const crowned = fish.seat === sights.winner;
      const { x, y } = onScreen({ x: fish.x, y: fish.y - (crowned ? 54 : 43) });
      const half = sign.tag.width * size / 2;
      const line = (sign.tag.height - 8) * size;
      let top = y;
      for (const other of tags.toSorted((a, b) => b.y - a.y)) {
        if (Math.abs(other.x - x) < other.half + half && Math.abs(other.y + line - top) < line) top = other.y;
      }
      tags.push({ x, y: top - line, half });
      sign.lift = lerp(sign.lift, y - top, easing(seconds, 0.1));
      this.put(sign.tag, placing(x, y - sign.lift, size));
      const above = y - sign.lift - (sign.tag.height + 10) * size;
      if (crowned) this.put(this.#atlas.token("crown"), placing(x, above, size));
    }
    for (const spot of sights.looming.slice(0, MOST_ALARMS)) {
      this.#point(onScreen(spot), rim, this.#atlas.token("alarm"), ALARM_RED, size * (1 + Math.sin(time * 9) * 0.08));
    }
    this.finish();
  }

  #point(target: Spot, rim: Area, emblem: Texture, tint: number, size: number): void {
    const [x, y] = [clamp(target.x, rim.left, rim.right), clamp(target.y, rim.top, rim.bottom)];
    this.put(this.#atlas.token("pointer"), placing(x, y, size, Math.atan2(target.y - y, target.x - x)), tint);
    this.put(emblem, placing(x, y, size));
  }
}

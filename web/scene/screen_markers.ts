/**
 * Draws the markers whose size does not depend on the zoom: name tags, the winner's crown, and pointers at the screen's
 * edge to off-screen fish and dangers.
 */
import type { Texture } from "pixi.js";
import type { FishView } from "../../engine/protocol/frame.ts";
import { type Area, expand, type MapPosition } from "../art/area.ts";
import { createCanvas, oval, type VectorImage } from "../art/canvas.ts";
import { nameTag } from "../art/name_tag.ts";
import { colorNumber, cycle, PLAYER_COLORS } from "../art/palette.ts";
import { drawPortrait } from "../art/portrait.ts";
import type { Atlas } from "./atlas.ts";
import { clamp, isAlive, lerp, smoothingFactor, uniformTransform } from "./interpolation.ts";
import { uncoveredArea, type Viewport } from "./camera.ts";
import type { ScenePlayer } from "./scene_round.ts";
import { SpriteBatch } from "./sprite_batch.ts";

const MAX_ALARMS = 8;
const ALARM_RED = 0xff5252;

interface PlayerMarker {
  readonly tag: Texture;
  readonly face: Texture;
  readonly tint: number;
  /** How far the name tag is raised so as not to overlap others, in CSS pixels. */
  lift: number;
}

/** The things to mark in one render. Positions are in map pixels. */
interface MarkerTargets {
  readonly fish: readonly FishView[];
  readonly winner: number | null;
  readonly incoming: readonly MapPosition[];
}

function circularPortrait(player: ScenePlayer): VectorImage {
  return {
    box: [-17, -17, 17, 17],
    paint(ctx) {
      const { canvas } = createCanvas(96, 96);
      drawPortrait(canvas, { ...player, crop: "head" });
      ctx.clip(oval(0, 0, 16.5));
      ctx.imageSmoothingQuality = "high";
      ctx.drawImage(canvas, -18, -18, 36, 36);
    },
  };
}

/** All of the markers, drawn as one sprite batch in screen space. */
export class ScreenMarkers extends SpriteBatch {
  readonly #atlas: Atlas;
  #players: PlayerMarker[] = [];

  constructor(atlas: Atlas) {
    super();
    this.#atlas = atlas;
  }

  setPlayers(players: readonly ScenePlayer[]): void {
    this.#players = players.map((player) => {
      const color = cycle(PLAYER_COLORS, player.color);
      const tag = nameTag(player.name, color, player.local);
      return {
        tag: this.#atlas.texture(`tag ${color.name} ${player.local} ${player.name}`, tag),
        face: this.#atlas.texture(`face ${color.name} ${player.species}`, circularPortrait(player)),
        tint: colorNumber(color.css),
        lift: 0,
      };
    });
  }

  /** `view` is the part of the map that fills the screen. */
  update(targets: MarkerTargets, view: Area, viewport: Viewport, time: number, seconds: number): void {
    const zoom = viewport.width / (view.right - view.left);
    const size = clamp(Math.sqrt(viewport.width * viewport.height) / 960, 0.85, 1.6);
    const onScreen = ({ x, y }: MapPosition): MapPosition => ({ x: (x - view.left) * zoom, y: (y - view.top) * zoom });
    const bounds = expand(uncoveredArea(viewport), -36 * size);
    const tags: { x: number; y: number; half: number }[] = [];
    for (const fish of targets.fish) {
      const marker = this.#players[fish.seat];
      if (!marker || !isAlive(fish)) continue;
      if (fish.x < view.left || fish.x > view.right || fish.y < view.top || fish.y > view.bottom) {
        this.#addPointer(onScreen(fish), bounds, marker.face, marker.tint, size);
        continue;
      }
      const crowned = fish.seat === targets.winner;
      const { x, y } = onScreen({ x: fish.x, y: fish.y - (crowned ? 54 : 43) });
      const half = marker.tag.width * size / 2;
      const line = (marker.tag.height - 8) * size;
      let top = y;
      for (const other of tags.toSorted((a, b) => b.y - a.y)) {
        if (Math.abs(other.x - x) < other.half + half && Math.abs(other.y + line - top) < line) top = other.y;
      }
      tags.push({ x, y: top - line, half });
      marker.lift = lerp(marker.lift, y - top, smoothingFactor(seconds, 0.1));
      this.add(marker.tag, uniformTransform(x, y - marker.lift, size));
      const above = y - marker.lift - (marker.tag.height + 10) * size;
      if (crowned) this.add(this.#atlas.sharedTexture("crown"), uniformTransform(x, above, size));
    }
    for (const position of targets.incoming.slice(0, MAX_ALARMS)) {
      this.#addPointer(
        onScreen(position),
        bounds,
        this.#atlas.sharedTexture("alarm"),
        ALARM_RED,
        size * (1 + Math.sin(time * 9) * 0.08),
      );
    }
    this.finish();
  }

  #addPointer(target: MapPosition, bounds: Area, icon: Texture, tint: number, size: number): void {
    const [x, y] = [clamp(target.x, bounds.left, bounds.right), clamp(target.y, bounds.top, bounds.bottom)];
    this.add(
      this.#atlas.sharedTexture("pointer"),
      uniformTransform(x, y, size, Math.atan2(target.y - y, target.x - x)),
      tint,
    );
    this.add(icon, uniformTransform(x, y, size));
  }
}

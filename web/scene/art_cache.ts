/** Caches the textures that are baked at one level of detail: the atlas, the backdrop and the map's scenery. */
import type { Theme } from "../../engine/map/mod.ts";
import { Atlas } from "./atlas.ts";
import { Backdrop } from "./backdrop.ts";
import { SceneryRenderer } from "./scenery_renderer.ts";
import type { RendererInfo } from "./renderer.ts";
import type { SceneRound } from "./scene_round.ts";

/** Keeps the most recent backdrop and scenery, because consecutive rounds often use the same ones. */
export class ArtCache {
  readonly atlas: Atlas;
  readonly #rendererInfo: RendererInfo;
  #backdrop: Backdrop | undefined;
  #scenery: { key: string; value: SceneryRenderer } | undefined;

  constructor(detail: number, rendererInfo: RendererInfo) {
    this.#rendererInfo = rendererInfo;
    this.atlas = new Atlas(detail);
  }

  backdrop(theme: Theme): Backdrop {
    if (this.#backdrop?.theme === theme) return this.#backdrop;
    this.#backdrop?.destroy();
    const { renderer, software } = this.#rendererInfo;
    return this.#backdrop = new Backdrop(theme, this.atlas, software ? renderer : undefined);
  }

  scenery({ scenery, mapImageUrl }: SceneRound): SceneryRenderer {
    const key = JSON.stringify(scenery);
    if (this.#scenery?.key !== key) {
      this.#scenery?.value.destroy();
      this.#scenery = { key, value: new SceneryRenderer(scenery, mapImageUrl, this.atlas) };
    }
    return this.#scenery.value;
  }

  destroy(): void {
    this.#backdrop?.destroy();
    this.#scenery?.value.destroy();
    this.atlas.destroy();
  }
}

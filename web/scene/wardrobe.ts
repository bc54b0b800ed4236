import type { Theme } from "../../engine/map/mod.ts";
import { Atlas } from "./atlas.ts";
import { Backdrop } from "./backdrop.ts";
import { Landscape } from "./landscape.ts";
import type { Output } from "./renderer.ts";
import type { SceneRound } from "./round.ts";

/** The art that is baked at one level of detail. It keeps the last backdrop and landscape, as rounds often share them. */
export class Wardrobe {
  readonly atlas: Atlas;
  readonly #output: Output;
  #backdrop: Backdrop | undefined;
  #landscape: { key: string; value: Landscape } | undefined;

  constructor(detail: number, output: Output) {
    this.#output = output;
    this.atlas = new Atlas(detail);
  }

  backdrop(theme: Theme): Backdrop {
    if (this.#backdrop?.theme === theme) return this.#backdrop;
    this.#backdrop?.destroy();
    const { renderer, software } = this.#output;
    return this.#backdrop = new Backdrop(theme, this.atlas, software ? renderer : undefined);
  }

  landscape({ scenery, mapImageUrl }: SceneRound): Landscape {
    const key = JSON.stringify(scenery);
    if (this.#landscape?.key !== key) {
      this.#landscape?.value.destroy();
      this.#landscape = { key, value: new Landscape(scenery, mapImageUrl, this.atlas) };
    }
    return this.#landscape.value;
  }

  destroy(): void {
    this.#backdrop?.destroy();
    this.#landscape?.value.destroy();
    this.atlas.destroy();
  }
}

/** An immediate-mode sprite batch for Pixi, which draws thousands of sprites without a scene graph node for each. */
import {
  type Batch,
  type Batcher,
  type DefaultBatchableQuadElement,
  extensions,
  ExtensionType,
  type InstructionSet,
  Matrix,
  type Renderer,
  type RenderPipe,
  Texture,
  ViewContainer,
} from "pixi.js";
import { clamp, type SpriteTransform } from "./interpolation.ts";

const PIPE = "spriteBatch";

/** One sprite, in the form that Pixi's batcher packs. The batcher fills in the fields that start with an underscore. */
export class Quad implements DefaultBatchableQuadElement {
  readonly batcherName = "default";
  readonly topology = "triangle-list";
  readonly blendMode = "normal";
  readonly packAsQuad = true;
  readonly attributeSize = 4;
  readonly indexSize = 6;
  readonly roundPixels = 0;
  readonly transform: Matrix = new Matrix();
  readonly bounds = { minX: 0, minY: 0, maxX: 0, maxY: 0 };
  texture: Texture = Texture.EMPTY;
  /** Alpha, blue, green and red, from the highest byte down. */
  color = 0;
  _textureId = 0;
  _attributeStart = 0;
  _indexStart = 0;
  _batcher!: Batcher;
  _batch!: Batch;

  /** Sets the quad's texture, transform and tint. The pivot is the texture's default anchor, or else its centre. */
  set(texture: Texture, { x, y, rotation, scaleX, scaleY, alpha }: SpriteTransform, tint: number): void {
    if (texture !== this.texture) this.#setTexture(texture);
    const cos = Math.cos(rotation);
    const sin = Math.sin(rotation);
    this.transform.set(cos * scaleX, sin * scaleX, -sin * scaleY, cos * scaleY, x, y);
    this.color = clamp(alpha, 0, 1) * 255 << 24 | (tint & 0xff) << 16 | tint & 0xff00 | tint >> 16 & 0xff;
  }

  #setTexture(texture: Texture): void {
    const { width, height, defaultAnchor: { x, y } = { x: 0.5, y: 0.5 } } = this.texture = texture;
    Object.assign(this.bounds, { minX: -x * width, minY: -y * height, maxX: (1 - x) * width, maxY: (1 - y) * height });
  }
}

/**
 * Sprites that are added again for each render, from back to front. They go straight to Pixi's batcher: as scene graph
 * nodes, thousands of them would spend most of their time in its change tracking.
 */
export class SpriteBatch extends ViewContainer {
  override readonly renderPipeId: string = PIPE;
  readonly batched = true;
  readonly #quads: Quad[] = [];
  #count = 0;
  #shown = 0;

  constructor() {
    super({ isRenderGroup: true });
  }

  /** How many sprites have been added since the last {@link finish}. */
  get count(): number {
    return this.#count;
  }

  add(texture: Texture, at: SpriteTransform, tint = 0xffffff): void {
    (this.#quads[this.#count++] ??= new Quad()).set(texture, at, tint);
  }

  /** Replaces the displayed sprites with those added since the last call. */
  finish(): void {
    if (this.#count + this.#shown > 0) this.onViewUpdate();
    this.#shown = this.#count;
    this.#count = 0;
  }

  /** Passes the displayed sprites to Pixi's batcher. */
  addTo({ renderPipes }: Renderer, instructions: InstructionSet): void {
    for (let index = 0; index < this.#shown; index++) renderPipes.batch.addToBatch(this.#quads[index], instructions);
  }

  /** The batch needs no bounds, because it is never culled or hit-tested. */
  protected override updateBounds(): void {}
}

/** The Pixi extension that draws a {@link SpriteBatch}. The batch is packed again whenever it has changed. */
class SpriteBatchPipe implements RenderPipe<SpriteBatch> {
  static readonly extension = { type: ExtensionType.WebGLPipes, name: PIPE };

  constructor(readonly renderer: Renderer) {}

  addRenderable(batch: SpriteBatch, instructions: InstructionSet): void {
    batch.addTo(this.renderer, instructions);
  }

  validateRenderable(): boolean {
    return true;
  }

  updateRenderable(): void {}

  destroy(): void {}
}

extensions.add(SpriteBatchPipe);

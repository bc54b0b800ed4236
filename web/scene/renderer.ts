/** Creates Pixi's WebGL renderer, and detects whether WebGL runs in software instead of on a GPU. */
import "pixi.js/unsafe-eval";
import { WebGLRenderer } from "pixi.js";

/** A renderer, and whether it runs in software on the CPU. */
export interface RendererInfo {
  readonly renderer: WebGLRenderer;
  readonly software: boolean;
}

/** Starts WebGL on a new canvas. */
export async function startRenderer(): Promise<RendererInfo> {
  const renderer = new WebGLRenderer();
  try {
    // Antialiasing is off because textures already have smooth edges. Extensions are skipped because nothing in the
    // scene takes input.
    await renderer.init({ antialias: false, skipExtensionImports: true, background: "#0b2f57" });
  } catch (cause) {
    throw new Error("Cannot draw the game: WebGL is not available. Turn it on, or try another browser.", { cause });
  }
  const { gl } = renderer;
  const names = gl.getExtension("WEBGL_debug_renderer_info");
  const name = String(gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
  const software = /swiftshader|llvmpipe|software|basic render/i.test(name);
  if (software) {
    // A software shader pays at every pixel for each texture that it might read, so use one texture for each batch.
    const batchSingly = (): number => renderer.limits.maxBatchableTextures = 1;
    batchSingly();
    renderer.canvas.addEventListener("webglcontextrestored", batchSingly);
  }
  return { renderer, software };
}

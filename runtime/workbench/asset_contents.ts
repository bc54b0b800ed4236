/** Checks that each of a mod's asset files really is an image or a sound that browsers can use. */
import { parseXml, XmlError } from "@rgrove/parse-xml";
import { imageDimensionsFromData } from "image-dimensions";
import { decodeText, quote } from "../../engine/text/mod.ts";
import { readBytes } from "../files/mod.ts";
import { MAX_ASSET_BYTES, type ModSource } from "../mods/mod.ts";
import type { Problem } from "./problem.ts";

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
/**
 * The signatures of Ogg, WAV and MP3 files (an MP3 starts with a tag or a frame). Browsers go by these, not by the
 * name.
 */
const SOUND_START = /^(OggS|RIFF....WAVE|ID3|\xff[\xe0-\xff])/s;

/** Finds the images that a browser could not draw, and the sounds that it could not play. */
export function checkAssetContents({ assets }: ModSource): Problem[] {
  return [...assets].flatMap(([name, { path, mediaType }]): Problem[] => {
    const problem = findProblem(readBytes(path, MAX_ASSET_BYTES, name), mediaType);
    return problem ? [{ severity: "error", message: `The asset ${quote(name)} ${problem}` }] : [];
  });
}

function findProblem(bytes: Uint8Array<ArrayBuffer>, mediaType: string): string | undefined {
  if (mediaType === "image/svg+xml") return findSvgProblem(decodeText(bytes));
  if (mediaType.startsWith("image/")) {
    return imageDimensionsFromData(bytes) ? undefined : "is not a PNG, JPEG or WebP image. Export it again.";
  }
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  return SOUND_START.test(start) ? undefined : "is not an Ogg, WAV or MP3 sound. Export it again.";
}

function findSvgProblem(text: string): string | undefined {
  try {
    // Some drawing programs declare entities, which this parser does not expand, and use one for the namespace.
    const { root } = parseXml(text, { ignoreUndefinedEntities: true });
    const [tag, prefix] = root!.name.split(":").reverse();
    if (tag !== "svg") return "is not an SVG image: its outermost element must be <svg>.";
    const namespace = root!.attributes[prefix ? `xmlns:${prefix}` : "xmlns"] ?? "";
    if (namespace === SVG_NAMESPACE || namespace.startsWith("&")) return undefined;
    return `cannot be drawn by a browser. Add xmlns="${SVG_NAMESPACE}" to its <svg> tag.`;
  } catch (error) {
    if (error instanceof RangeError) return "nests its elements too deeply.";
    if (!(error instanceof XmlError)) throw error;
    return `is not well-formed XML: ${error.message.split("\n")[0]}.`;
  }
}

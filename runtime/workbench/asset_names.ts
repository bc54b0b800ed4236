/** Checks that the asset paths in a mod's source code name files that exist. */
import ts from "typescript";
import { quote } from "../../engine/text/mod.ts";
import { explainMissing, mediaTypeOf } from "../mods/mod.ts";
import type { Problem } from "./problem.ts";
import type { Project } from "./project.ts";
import { descendants, placeOf } from "./syntax.ts";

/** The keys under which the SDK takes the path of an asset, and what it must be. */
const ASSET_KEYS: ReadonlyMap<string, "image" | "audio"> = new Map([
  ["icon", "image"],
  ["image", "image"],
  ["file", "audio"],
]);
const FORMATS = { image: "an SVG, PNG, JPEG or WebP image", audio: "an Ogg, WAV or MP3 sound" };
const OTHER_MEDIA = /\.(gif|bmp|avif|tiff?|ico|flac|m4a|aac|opus|webm)$/i;

/**
 * Finds the missing assets that a source file names, which a match would notice only when that line ran. A path under
 * one of `ASSET_KEYS` is an error, and any other string that looks like a path is a warning.
 */
export function checkAssetNames(project: Project, file: ts.SourceFile): Problem[] {
  return descendants(file).filter(ts.isStringLiteralLike).flatMap((literal): Problem[] => {
    const { parent, text } = literal;
    const isConcatenated = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.PlusToken;
    if (isConcatenated || ts.isImportDeclaration(parent)) return [];
    const kind = ts.isPropertyAssignment(parent) ? ASSET_KEYS.get(parent.name.getText()) : undefined;
    const looksLikeAsset = mediaTypeOf(text) !== undefined || (kind !== undefined && OTHER_MEDIA.test(text));
    if (!looksLikeAsset || (!kind && /\s/.test(text))) return [];
    const message = findProblem(project, text, kind);
    return message ? [{ severity: kind ? "error" : "warning", message, place: placeOf(literal) }] : [];
  });
}

function findProblem({ mod, all }: Project, text: string, kind: "image" | "audio" | undefined): string | undefined {
  if (kind && !mediaTypeOf(text)?.startsWith(kind)) return `${quote(text)} must be ${FORMATS[kind]}.`;
  if (text.includes("://")) return `${quote(text)} is not in the mod's folder. Put a copy there, and give its path.`;
  const colon = text.indexOf(":");
  const owner = colon < 0 ? mod : all.find(({ source }) => source.manifest.id === text.slice(0, colon));
  const path = text.slice(colon + 1).replace(/^\.\//, "");
  return !owner || owner.source.assets.has(path) ? undefined : explainMissing(path, owner.source.assets.keys());
}

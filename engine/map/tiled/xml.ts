/**
 * Converts Tiled's XML formats to the structure of its JSON formats, so that the rest of the reader handles only one.
 */
import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { InputError, plainText } from "../../text/mod.ts";
import { MAP_LIMITS } from "./limits.ts";

type Fields = Record<string, unknown>;

const LAYER_TYPES = new Map([
  ["layer", "tilelayer"],
  ["objectgroup", "objectgroup"],
  ["imagelayer", "imagelayer"],
  ["group", "group"],
]);

/** Parses a TMX map, TSX tileset or TX template. Only the XML syntax is checked. */
export function parseTiledXml(text: string, fileName: string): unknown {
  const root = parseRoot(text, fileName);
  const type = root.name;
  if (type === "tileset") return { ...tileset(root), type };
  if (type === "template") return { type, object: child(root, "object")?.attributes, tileset: tilesets(root)[0] };
  return { ...fields(root), type, tilesets: tilesets(root), layers: layers(root, 0) };
}

function parseRoot(text: string, fileName: string): XmlElement {
  try {
    return parseXml(text.trimStart()).root!;
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`${fileName}: its XML nests too deeply to be read.`);
    if (!(error instanceof XmlError)) throw error;
    const problem = plainText(error.message.split(/ \(line |\n/)[0].slice(0, 120));
    throw new InputError(`${fileName}:${error.line}:${error.column}: this is not valid XML. ${problem}.`);
  }
}

function elements(parent: XmlElement | undefined): XmlElement[] {
  return parent?.children.filter((node) => node instanceof XmlElement) ?? [];
}

function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  return elements(parent).filter((element) => element.name === name);
}

function child(parent: XmlElement, name: string): XmlElement | undefined {
  return children(parent, name)[0];
}

function fields(element: XmlElement): Fields {
  const properties = children(child(element, "properties"), "property").map((property) => ({
    name: property.attributes.name,
    value: property.attributes.value ?? property.text,
  }));
  return { ...element.attributes, properties, image: child(element, "image")?.attributes.source };
}

function tilesets(parent: XmlElement): Fields[] {
  return children(parent, "tileset").map(tileset);
}

function tileset(element: XmlElement): Fields {
  const tileoffset = child(element, "tileoffset")?.attributes;
  return { ...fields(element), tileoffset, tiles: children(element, "tile").map(fields) };
}

function layers(parent: XmlElement, depth: number): Fields[] {
  // One level past the limit is kept, so that `readLayers` reports the same error as it does for JSON.
  if (depth > MAP_LIMITS.groupDepth + 1) return [];
  return elements(parent).filter((element) => LAYER_TYPES.has(element.name)).map((element) => ({
    ...fields(element),
    ...tileData(child(element, "data")),
    type: LAYER_TYPES.get(element.name),
    objects: children(element, "object").map((object) => object.attributes),
    layers: layers(element, depth + 1),
  }));
}

function tileData(data: XmlElement | undefined): Fields {
  if (!data) return {};
  const { encoding, compression } = data.attributes;
  const content = (element: XmlElement): unknown =>
    encoding ? element.text : children(element, "tile").map((tile) => tile.attributes.gid ?? 0);
  const chunks = children(data, "chunk").map((chunk) => ({ ...chunk.attributes, data: content(chunk) }));
  return { encoding, compression, ...chunks.length > 0 ? { chunks } : { data: content(data) } };
}

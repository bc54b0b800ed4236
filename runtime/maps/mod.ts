/** Finds maps on disk, and loads them with their images. */
export { DEFAULT_MAP, listMaps, type LoadedMap, loadMap, type MapProvider } from "./catalog.ts";

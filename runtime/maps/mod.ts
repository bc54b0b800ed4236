/** Finding maps on disk, and loading them with their images. */
export { DEFAULT_MAP, listMaps, type LoadedMap, loadMap, type MapProvider } from "./catalog.ts";

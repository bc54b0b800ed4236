/** Prints the folders for unpacked zips and cached builds. The `sim` task in deno.json may write there and nowhere else. */
import { scratchPaths } from "./permissions.ts";

console.log(scratchPaths());

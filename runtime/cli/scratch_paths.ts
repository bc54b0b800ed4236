/** Prints the folders for unpacked zips and cached builds. The `sim` task in deno.json may write there and nowhere else. */
import { tmpdir } from "node:os";
import { cacheFolder } from "../files/paths.ts";

// A comma in a path would split the flag, unless it is doubled.
console.log([tmpdir(), cacheFolder(".")].flatMap((path) => path?.replaceAll(",", ",,") ?? []).join(","));

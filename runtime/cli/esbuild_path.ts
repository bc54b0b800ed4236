/**
 * Prints where esbuild's binary is on this system. The tasks in deno.json let Rockpool run that program and no other.
 * The path is relative so that it holds no space or comma, at which the flag would be split.
 */
import { createRequire } from "node:module";
import { relative } from "node:path";
import { arch, platform } from "node:process";

const binary = `@esbuild/${platform}-${arch}/${platform === "win32" ? "esbuild.exe" : "bin/esbuild"}`;
const path = createRequire(import.meta.resolve("esbuild")).resolve(binary);
console.log(`./${relative(Deno.realPathSync("."), path).replaceAll("\\", "/")}`);

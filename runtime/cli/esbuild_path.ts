/**
 * Prints where esbuild's binary is on this system. The tasks in deno.json let Rockpool run that program and no other.
 * The path is relative so that it holds no space or comma, at which the flag would be split.
 */
import { relative } from "node:path";
import { esbuildPath } from "./permissions.ts";

console.log(`./${relative(Deno.realPathSync("."), esbuildPath()).replaceAll("\\", "/")}`);

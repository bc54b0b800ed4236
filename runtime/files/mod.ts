/** Where things are on this machine, reading them within limits, and writing them safely. */
export { cacheFolder, dataFolder, projectPath, userPath } from "./paths.ts";
export { describeFileError, formatBytes, readBytes, readJson, readText } from "./read.ts";
export { syncFolder, writeAtomically } from "./write.ts";

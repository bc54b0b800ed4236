/** Where things are on this machine, and reading them within limits. */
export { dataFolder, projectPath, userPath } from "./paths.ts";
export { describeFileError, formatBytes, readBytes, readJson, readText } from "./read.ts";

/** Where things are on this machine, reading them within limits, and writing them safely. */
export { isFile, isFolder, isMissing } from "./stat.ts";
export { cacheFolder, COMMAND, dataFolder, PACKED, projectPath, userPath } from "./paths.ts";
export { readProjectSource, sourceFileOf } from "./project_source.ts";
export { describeFileError, formatBytes, readBytes, readJson, readText } from "./read.ts";
export { makeTemporaryFolder } from "./temporary_folder.ts";
export { syncFolder, writeAtomically, writeDurably } from "./write.ts";

/** Intercepts this process's file operations in a folder, so that a test can fail any one, or look between two. */

const READS = ["statSync", "lstatSync", "readFileSync", "readDirSync"];
const WRITES = ["openSync", "open", "mkdirSync", "mkdir", "renameSync", "removeSync", "writeTextFileSync"];

export function systemError(code: "ENOSPC" | "EIO") {
  const message = code === "EIO" ? "Input/output error (os error 5)" : "No space left on device (os error 28)";
  return Object.assign(new Error(message), { code });
}

/** Calls `before` ahead of each operation, until the result is disposed of. If it throws, the operation fails. */
export function interceptFiles(folder: string, kind: "reads" | "writes", before: (operation: string) => void) {
  const restore = new DisposableStack();
  let inside = false;
  const replace = (owner: object, name: string, applies: (path: unknown) => boolean, skip = false) => {
    const original = Reflect.get(owner, name);
    restore.defer(() => void Reflect.set(owner, name, original));
    Reflect.set(owner, name, function (this: unknown, ...args: unknown[]) {
      if (!inside && applies(args[0])) {
        inside = true;
        try {
          before(`${name} ${typeof args[0] === "string" ? args[0] : ""}`);
        } finally {
          inside = false;
        }
      }
      return skip ? undefined : original.apply(this, args);
    });
  };
  for (const name of kind === "reads" ? READS : WRITES) replace(Deno, name, (path) => `${path}`.startsWith(folder));
  replace(Deno.FsFile.prototype, "writeSync", () => kind === "writes");
  // Flushing is skipped: it is slow, and makes a difference only in a power cut.
  for (const name of ["sync", "syncSync"]) replace(Deno.FsFile.prototype, name, () => kind === "writes", true);
  return restore;
}

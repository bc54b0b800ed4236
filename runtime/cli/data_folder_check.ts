/** Checks that the data folder can be written to, before the server starts. */
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { InputError, plainText } from "../../engine/text/mod.ts";
import { describeFileError, isFolder } from "../files/mod.ts";

/** Tries to write in the folder, or in its nearest existing ancestor, and returns any error. It leaves nothing behind. */
export function findWriteError(folder: string): InputError | undefined {
  let problem: string;
  try {
    let nearest = folder;
    while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
    if (isFolder(nearest)) {
      return void Deno.removeSync(Deno.makeTempFileSync({ dir: nearest, prefix: ".rockpool-" }));
    }
    problem = nearest === folder ? "it is a file" : `${nearest} is a file`;
  } catch (error) {
    problem = describeFileError(error);
  }
  return new InputError(plainText(`Cannot write to the data folder ${folder}: ${problem}. Name another with --data.`));
}

import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { InputError, plainText } from "../../engine/text/mod.ts";
import { describeFileError, isFolder } from "../files/mod.ts";

/** Why nothing could be saved in a data folder, found by trying. It leaves no trace, and does not make the folder. */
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

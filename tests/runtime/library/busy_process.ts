/** A program that changes a library repeatedly, and prints each finished step. The tests run several, and kill them. */
import { Library } from "../../../runtime/library/mod.ts";
import { install, mod } from "./fixtures.ts";

const [folder, job, name, first, last] = Deno.args;
using library = new Library({ folder });
for (let step = Number(first); step <= Number(last); step++) {
  if (job === "install") {
    // An unmet dependency skips the dry run, so that all the time goes into writing files.
    const manifest = { version: `1.0.${step}`, dependencies: { absent: "*" } };
    const files = Object.fromEntries(Array.from({ length: 6 }, (_, n) => [`art/${n}.png`, `${step}`]));
    await install(library, mod(`${name}-a`, manifest, files), mod(`${name}-b`, manifest, files));
  } else {
    library.packManager.set("dials", name, step);
    const storage = library.openStorage(["dials"]);
    storage.save({ dials: { ...storage.initial.dials, [name]: step, [`${name} ${step % 50}`]: "x".repeat(1000) } });
  }
  console.log(step);
}

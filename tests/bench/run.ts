// `deno task bench [PART...]`: runs the benchmarks, each in a process of its own.
import { cpus } from "node:os";

const PARTS = ["ecs", "loops", "bridge", "match", "careless", "wire", "start", "reload"];

const unknown = Deno.args.find((part) => !PARTS.includes(part));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Name any of ${PARTS.join(", ")}, or none for all.`);
  Deno.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}, ${Deno.build.os}, Deno ${Deno.version.deno}\n`);
for (const part of Deno.args.length > 0 ? Deno.args : PARTS) {
  const args = ["run", "-A", import.meta.resolve(`./${part}_bench.ts`)];
  if (!(await new Deno.Command(Deno.execPath(), { args }).spawn().status).success) Deno.exitCode = 1;
}

/**
 * The child process that runs one library on one benchmark case. It prints the sums after each step, so that the
 * libraries' work can be compared, and then the milliseconds of one operation for each line that it receives.
 */
import { createInterface } from "node:readline";
import { stdin } from "node:process";
import { createSampler } from "../measure.ts";
import type { CASES, Implementation } from "./cases.ts";

const [file, name, which] = Deno.args;
const implementation: Implementation = (await import(`./${file}.ts`))[name];
const { steps, sums } = implementation[which as (typeof CASES)[number]]?.() ?? {};
if (!steps || !sums) console.log("null");
else {
  const work = [...steps, ...steps, ...steps].map((step) => (step(), sums()));
  const [first, second] = steps;
  const sample = createSampler(second ? () => (first(), second()) : first, 5);
  console.log(JSON.stringify(work));
  for await (const _ of createInterface(stdin)) console.log(sample());
}

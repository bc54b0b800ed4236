// One contender on one case. It prints what each step leaves, so that the work can be compared, and then the
// milliseconds of one operation each time that it is sent a line.
import { createInterface } from "node:readline";
import { stdin } from "node:process";
import { createSampler } from "../measure.ts";
import type { CASES, Implementation } from "./cases.ts";

const [file, name, which] = Deno.args;
const contender: Implementation = (await import(`./${file}.ts`))[name];
const { steps, sums } = contender[which as (typeof CASES)[number]]?.() ?? {};
if (!steps || !sums) console.log("null");
else {
  const work = [...steps, ...steps, ...steps].map((step) => (step(), sums()));
  const [first, second] = steps;
  const sample = createSampler(second ? () => (first(), second()) : first, 5);
  console.log(JSON.stringify(work));
  for await (const _ of createInterface(stdin)) console.log(sample());
}

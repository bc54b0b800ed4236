// Measures one contender on one case. What each step leaves is reported, so that the work can be compared.
import { millisecondsOf } from "../measure.ts";
import type { CASES, Contender } from "./cases.ts";

const [file, name, which] = Deno.args;
const contender: Contender = (await import(`./${file}.ts`))[name];
const { steps, sums } = contender[which as (typeof CASES)[number]]?.() ?? {};
if (!steps || !sums) console.log("null");
else {
  const work = [...steps, ...steps, ...steps].map((step) => (step(), sums()));
  const [first, second] = steps;
  console.log(JSON.stringify({ work, perSecond: 1000 / millisecondsOf(second ? () => (first(), second()) : first) }));
}

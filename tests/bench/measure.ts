/** Timing, child processes and tables that the benchmarks share. */
import { createInterface } from "node:readline";
import { Readable } from "node:stream";

const WARM_UP_MS = 400;

/** The middle of some numbers. */
export function median(values: readonly number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Warms the work up, and returns a function that times it for about `sampleMs` and gives the milliseconds of one call. */
export function createSampler(work: () => void, sampleMs: number) {
  let calls = 1;
  const sample = () => {
    const start = performance.now();
    for (let call = 0; call < calls; call++) work();
    return (performance.now() - start) / calls;
  };
  for (const start = performance.now(); performance.now() - start < WARM_UP_MS;) {
    calls = Math.max(1, Math.min(calls * 4, Math.round(sampleMs / sample())));
  }
  return sample;
}

function commandFor(script: string, args: string[], options: Deno.CommandOptions = {}) {
  const all = ["run", "-A", "--v8-flags=--expose-gc", new URL(script, import.meta.url).href, ...args];
  return new Deno.Command(Deno.execPath(), { args: all, stdout: "piped", stderr: "inherit", ...options });
}

/** Runs a script of this folder in a process of its own, and returns the JSON that it prints. */
export async function inOwnProcess<T>(script: string, ...args: string[]): Promise<T> {
  const { success, stdout } = await commandFor(script, args).output();
  if (!success) throw new Error(`${script} ${args.join(" ")} failed`);
  return JSON.parse(new TextDecoder().decode(stdout));
}

/** Starts a script of this folder that prints lines of JSON, and that ends when its input does. */
export function startWorkerProcess(script: string, ...args: string[]) {
  const child = commandFor(script, args, { stdin: "piped" }).spawn();
  const input = child.stdin.getWriter();
  const lines = createInterface(Readable.from(child.stdout))[Symbol.asyncIterator]();
  const receive = async <T>(): Promise<T> => {
    const { done, value } = await lines.next();
    if (done) throw new Error(`${script} ${args.join(" ")} failed`);
    return JSON.parse(value);
  };
  return {
    receive,
    ask: <T>() => input.write(Uint8Array.of(10)).then(receive<T>),
    async [Symbol.asyncDispose]() {
      await input.close();
      await child.status;
    },
  };
}

/** Prints rows as a Markdown table. */
export function printTable(title: string, rows: readonly (readonly (string | number)[])[]) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const line = (row: readonly unknown[]) => `| ${row.map((cell, i) => String(cell).padEnd(widths[i])).join(" | ")} |`;
  const [head, ...body] = rows.map(line);
  console.log([`## ${title}\n`, head, line(widths.map((width) => "-".repeat(width))), ...body, ""].join("\n"));
}

/** A number to three significant digits. */
export function rounded(value: number) {
  return Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 6 });
}

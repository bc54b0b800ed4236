/** The middle of some numbers. */
export function median(values: readonly number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median milliseconds of one call, over samples that follow a warm-up as long as all of them. */
export function millisecondsOf(work: () => void, { samples = 15, sampleMs = 20 } = {}) {
  const sample = (calls: number) => {
    const start = performance.now();
    for (let call = 0; call < calls; call++) work();
    return (performance.now() - start) / calls;
  };
  let calls = 1;
  for (const start = performance.now(); performance.now() - start < samples * sampleMs;) {
    calls = Math.max(1, Math.min(calls * 4, Math.round(sampleMs / sample(calls))));
  }
  return median(Array.from({ length: samples }, () => sample(calls)));
}

/** Runs a script of this folder in a process of its own, and returns the JSON that it prints. */
export async function inOwnProcess<T>(script: string, ...args: string[]): Promise<T> {
  const command = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-A",
      "--v8-flags=--expose-gc",
      new URL(script, import.meta.url).href,
      ...args,
    ],
    stderr: "inherit",
  });
  const { success, stdout } = await command.output();
  if (!success) throw new Error(`${script} ${args.join(" ")} failed`);
  return JSON.parse(new TextDecoder().decode(stdout));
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

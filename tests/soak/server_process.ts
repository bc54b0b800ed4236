/** Starts the soak test's server in a child process, and collects its log and memory samples. */
import { createInterface } from "node:readline";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { projectPath } from "../../runtime/files/mod.ts";
import { modFiles, tempFolder } from "../runtime/server/fixtures.ts";

/** `live` is the heap and the buffers outside it after a collection. `rss` is taken before that. */
export interface Sample {
  at: number;
  rss: number;
  live: number;
  cpuMs: number;
}

/** It uses its storage, and then hangs four seconds into every round. */
const FAULTY = `mod.storage.set("rounds", Number(mod.storage.get("rounds") ?? 0) + 1);
mod.addSystem({ name: "hang", stage: "update", run({ time }) { while (time.tick === 240); } });`;

export async function startServerProcess(sampleMs: number) {
  const files = Object.entries(modFiles("faulty", FAULTY)).map(([name, text]) => [`mods/${name}`, text]);
  const folder = tempFolder(Object.fromEntries(files));
  const hostKey = crypto.randomUUID();
  const permissions = ["--allow-read", "--allow-write", "--allow-env", "--allow-run", "--allow-net=127.0.0.1"];
  const script = [projectPath("tests/soak/server.ts"), folder.path, hostKey, `${sampleMs}`];
  const child = spawn(Deno.execPath(), ["run", "--no-prompt", "--v8-flags=--expose-gc", ...permissions, ...script], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exit = once(child, "close").then(([code]) => code as number | null);
  const [log, samples, url] = [[] as string[], [] as Sample[], Promise.withResolvers<string>()];
  createInterface(child.stdout).on("line", (text) => {
    const line = JSON.parse(text);
    if (line.url) url.resolve(line.url);
    if (line.log) log.push(line.log);
    if (line.sample) samples.push(line.sample);
  });
  exit.then(() => url.reject(new Error("The server did not start."))).finally(() => folder[Symbol.dispose]());
  return {
    url: await url.promise,
    hostKey,
    log,
    samples,
    /** Gives its exit status. */
    async stop() {
      child.stdin.on("error", () => {}).end();
      const killTimer = setTimeout(() => child.kill("SIGKILL"), 20_000);
      return await exit.finally(() => clearTimeout(killTimer));
    },
  };
}

export type ServerProcess = Awaited<ReturnType<typeof startServerProcess>>;

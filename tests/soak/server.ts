// The soak's server. It has a process of its own, so that the memory measured is not the clients'. It prints lines of
// JSON, and stops when its standard input closes.
import { startServer } from "../../runtime/server/mod.ts";

const [folder, hostKey, sampleMs] = Deno.args;
const print = (line: object) => console.log(JSON.stringify(line));
const server = await startServer({
  from: folder,
  data: "data",
  mods: ["mods"],
  watch: false,
  seed: 1,
  // It still listens on loopback only, but wants the host's key, and trusts each client's X-Forwarded-For header.
  publicUrl: "http://soak.test",
  hostKey,
  log: (log) => print({ log }),
});
print({ url: server.url });

const sample = () => {
  const { rss } = Deno.memoryUsage();
  Reflect.get(globalThis, "gc")();
  const { heapUsed, external } = Deno.memoryUsage();
  const { user, system } = process.cpuUsage();
  print({ sample: { at: performance.now(), rss, live: heapUsed + external, cpuMs: (user + system) / 1000 } });
};
const sampler = setInterval(sample, Number(sampleMs));
await Array.fromAsync(Deno.stdin.readable);
clearInterval(sampler);
await server.close();

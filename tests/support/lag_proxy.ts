/** A TCP proxy that adds latency and jitter between a test's client and its server. */
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** Server limits that turn off the heartbeat, which withholds frames from a client that stalls for two seconds. */
export const NO_HEARTBEAT: { readonly pingMs: number } = { pingMs: 2 ** 30 };

/** Returns a function that generates delays between two bounds, the same ones in every run. */
export function jitter(min: number, max: number) {
  let state = 1;
  return () => min + (max - min) * (state = state * 48271 % 0x7fffffff) / 0x7fffffff;
}

/** Starts a proxy on loopback in front of a test's own server. It adds 80 to 120 ms of round trip. */
export async function lagProxy(server: { url: string }) {
  const target = new URL(server.url);
  const delay = jitter(40, 60);
  const sockets = new Set<Socket>();
  const timers = new Set<ReturnType<typeof setTimeout>>();
  const flushes = new Set<() => void>();
  let [host, frozen] = ["", false];

  const forward = (from: Socket, to: Socket, toServer: boolean) => {
    const queue: { at: number; chunk: Buffer | null }[] = [];
    const flush = () => {
      while (!(frozen && toServer) && queue[0]?.at <= performance.now()) {
        const { chunk } = queue.shift()!;
        if (chunk) to.write(chunk);
        else to.end();
      }
    };
    // A timer can fire slightly early, and is then set again, so that no chunk is delivered too soon.
    const flushAt = (at: number) => {
      const timer = setTimeout(() => {
        timers.delete(timer);
        if (performance.now() < at) flushAt(at);
        else flush();
      }, Math.max(0, Math.ceil(at - performance.now())));
      timers.add(timer);
    };
    const enqueue = (chunk: Buffer | null) => {
      if (!proxy.listening) return;
      const at = performance.now() + delay();
      queue.push({ at, chunk });
      flushAt(at);
    };
    sockets.add(from.setNoDelay());
    flushes.add(flush);
    // The server accepts only its own host name, so requests are readdressed, as a reverse proxy would do.
    from.on(
      "data",
      (chunk: Buffer) =>
        enqueue(toServer ? Buffer.from(chunk.toString("latin1").replaceAll(host, target.host), "latin1") : chunk),
    );
    from.on("close", () => enqueue(null)).on("error", () => {});
  };

  const proxy = createServer((clientSocket) => {
    const serverSocket = connect(Number(target.port), "127.0.0.1");
    forward(clientSocket, serverSocket, true);
    forward(serverSocket, clientSocket, false);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  host = `127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  return {
    url: `http://${host}/`,
    /** While frozen, nothing reaches the server, but nothing is lost. */
    freeze(on: boolean) {
      frozen = on;
      for (const flush of flushes) flush();
    },
    async [Symbol.asyncDispose]() {
      const closed = once(proxy.close(), "close");
      for (const socket of sockets) socket.destroy();
      for (const timer of timers) clearTimeout(timer);
      await closed;
    },
  };
}

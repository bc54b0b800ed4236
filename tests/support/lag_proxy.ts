import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** Gives delays between two bounds, the same ones in every run. */
export function jitter(least: number, most: number) {
  let state = 1;
  return () => least + (most - least) * (state = state * 48271 % 0x7fffffff) / 0x7fffffff;
}

/** A TCP proxy on loopback in front of a test's own server, which adds 100 ms of round trip, give or take 20. */
export async function lagProxy(server: { url: string }) {
  const target = new URL(server.url);
  const delay = jitter(40, 60);
  const sockets = new Set<Socket>();
  const timers = new Set<ReturnType<typeof setTimeout>>();
  const pumps = new Set<() => void>();
  let [host, frozen] = ["", false];

  const carry = (from: Socket, to: Socket, upwards: boolean) => {
    const queue: { at: number; chunk: Buffer | null }[] = [];
    const pump = () => {
      while (!(frozen && upwards) && queue[0]?.at <= performance.now() + 1) {
        const { chunk } = queue.shift()!;
        if (chunk) to.write(chunk);
        else to.end();
      }
    };
    const hold = (chunk: Buffer | null) => {
      if (!proxy.listening) return;
      const wait = delay();
      queue.push({ at: performance.now() + wait, chunk });
      const timer = setTimeout(() => (timers.delete(timer), pump()), Math.ceil(wait) + 1);
      timers.add(timer);
    };
    sockets.add(from.setNoDelay());
    pumps.add(pump);
    // The server answers only to its own name, so requests are readdressed, as a reverse proxy would.
    from.on(
      "data",
      (chunk: Buffer) =>
        hold(upwards ? Buffer.from(chunk.toString("latin1").replaceAll(host, target.host), "latin1") : chunk),
    );
    from.on("close", () => hold(null)).on("error", () => {});
  };

  const proxy = createServer((near) => {
    const far = connect(Number(target.port), "127.0.0.1");
    carry(near, far, true);
    carry(far, near, false);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  host = `127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  return {
    url: `http://${host}/`,
    /** While frozen, nothing reaches the server, but nothing is lost. */
    freeze(on: boolean) {
      frozen = on;
      for (const pump of pumps) pump();
    },
    async [Symbol.asyncDispose]() {
      const closed = once(proxy.close(), "close");
      for (const socket of sockets) socket.destroy();
      for (const timer of timers) clearTimeout(timer);
      await closed;
    },
  };
}

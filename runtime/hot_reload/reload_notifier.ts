/**
 * Sends a room's hosts the results of hot reloads: what was reloaded, and what is broken. Other clients receive none of
 * this, because the errors quote the host's files.
 */
import type { Fault } from "../../engine/protocol/inspector.ts";
import { encodeMessage, type Packet } from "../../engine/protocol/mod.ts";

/** The connection to a host's page. */
interface HostLink {
  send(packet: Packet): void;
}

export class ReloadNotifier {
  readonly #hosts = new Set<HostLink>();
  #faults: readonly Fault[] = [];

  subscribe(link: HostLink): void {
    this.#hosts.add(link);
    if (this.#faults.length > 0) link.send(encodeMessage({ type: "reload", reloaded: [], faults: this.#faults }));
  }

  unsubscribe(link: HostLink): void {
    this.#hosts.delete(link);
  }

  /** `reloaded` names what has just been reloaded, and `faults` lists every fault that is still unfixed. */
  notify(reloaded: readonly string[], faults: readonly Fault[]): void {
    if (reloaded.length === 0 && JSON.stringify(faults) === JSON.stringify(this.#faults)) return;
    this.#faults = faults;
    const packet = encodeMessage({ type: "reload", reloaded, faults });
    for (const link of this.#hosts) link.send(packet);
  }
}

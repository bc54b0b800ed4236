import type { Fault } from "../../engine/protocol/inspector.ts";
import { encodeMessage } from "../../engine/protocol/mod.ts";
import type { ClientLink } from "../server/members.ts";

/** Tells a room's hosts, and nobody else, what has been reloaded and what is broken. Faults quote the host's files. */
export class ReloadNotifier {
  readonly #hosts = new Set<ClientLink>();
  #faults: readonly Fault[] = [];

  subscribe(link: ClientLink): void {
    this.#hosts.add(link);
    if (this.#faults.length > 0) link.send(encodeMessage({ type: "reload", reloaded: [], faults: this.#faults }));
  }

  unsubscribe(link: ClientLink): void {
    this.#hosts.delete(link);
  }

  /** `reloaded` names what has just been taken in, and `faults` are all that stand. */
  notify(reloaded: readonly string[], faults: readonly Fault[]): void {
    if (reloaded.length === 0 && JSON.stringify(faults) === JSON.stringify(this.#faults)) return;
    this.#faults = faults;
    const packet = encodeMessage({ type: "reload", reloaded, faults });
    for (const link of this.#hosts) link.send(packet);
  }
}

/** Lists this machine's addresses on the local network, for the join links of `--lan`. */
import { type NetworkInterfaceInfo, networkInterfaces } from "node:os";

/** Adapters of containers, virtual machines and VPNs, which a phone on the same Wi-Fi cannot reach. */
const VIRTUAL =
  /^(docker|br-|bridge|veth|virbr|vmnet|vbox|lxc|lxd|cni|podman|u?tun|tap|wg|tailscale|zt)|virtual|vmware/i;
const PRIVATE = /^(192\.168|10|172\.(1[6-9]|2\d|3[01]))\./;

type Adapters = Readonly<Record<string, readonly Pick<NetworkInterfaceInfo, "address" | "family">[] | undefined>>;

/** This machine's IPv4 addresses, starting with the one that other devices on the network most likely can reach. */
export function lanAddresses(adapters: Adapters = networkInterfaces()): string[] {
  return Object.entries(adapters)
    .flatMap(([name, addresses = []]) => addresses.map((address) => ({ name, ...address })))
    .filter(({ address, family }) => family === "IPv4" && !address.startsWith("127."))
    .map(({ name, address }) => ({
      address,
      rank: address.startsWith("169.254.") ? 3 : VIRTUAL.test(name) ? 2 : PRIVATE.test(address) ? 0 : 1,
    }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ address }) => address);
}

import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { InputError, quote } from "../../engine/text/mod.ts";

const LOOPBACK_NAME = /^(localhost|127\.0\.0\.1|\[::1\])$/;
const HOST_HEADER = /^([a-z0-9._-]+|\[[0-9a-f:.]+\])(:\d{1,5})?$/;
/** It must pass unescaped through a link and a WebSocket's list of protocols. */
const HOST_KEY_PATTERN = /^[\w-]{16,128}$/;

/**
 * Who may reach a server. With none of these, only this machine may.
 * @internal
 */
export interface AccessOptions {
  /** Listens on every IPv4 address of this machine, and not only on loopback. */
  readonly lan?: boolean;
  /** Where a reverse proxy serves the game, such as `https://fish.example.org`. */
  readonly publicUrl?: string;
  /** With `lan` or `publicUrl`, what proves someone to be the host. By default it is new at each start. */
  readonly hostKey?: string;
}

/** Decides which requests are welcome, and which come from the host. */
export class AccessPolicy {
  /** Null if everyone who can connect is the host. */
  readonly hostKey: string | null;
  readonly publicUrl: URL | undefined;
  /** Null unless the local network is welcome. */
  readonly #lanNames: readonly string[] | null;

  /** @throws {InputError} */
  constructor({ lan = false, publicUrl, hostKey = randomBytes(18).toString("base64url") }: AccessOptions) {
    if (!HOST_KEY_PATTERN.test(hostKey)) {
      throw new InputError('The host key must be 16 to 128 letters, digits, "-" or "_". Choose another.');
    }
    this.publicUrl = publicUrl === undefined ? undefined : parsePublicUrl(publicUrl);
    this.hostKey = lan || this.publicUrl ? hostKey : null;
    const name = lan ? hostname().toLowerCase() : "";
    this.#lanNames = lan ? [name, `${name.split(".")[0]}.local`] : null;
  }

  /**
   * Why a request is not welcome, or null if it is. Listening on loopback is not enough: any site that a player visits
   * can open a WebSocket to it, or point a name of its own at it. The port is free to differ, for an SSH tunnel's sake.
   */
  rejectionReason({ headers }: Pick<IncomingMessage, "headers">): string | null {
    const { host, origin } = headers;
    // A proxy makes everyone look like this machine, and so like the host.
    if (this.hostKey === null && (headers["x-forwarded-for"] ?? headers.forwarded) !== undefined) {
      return "This server is not set up for a proxy. Start it with --public-url.";
    }
    const [whole, name] = HOST_HEADER.exec(host?.toLowerCase() ?? "") ?? [];
    if (!whole || !this.#isAllowedHostname(name)) {
      return this.hostKey === null
        ? "This server answers only to localhost and 127.0.0.1. To share it, start it with --lan or --public-url."
        : "This server does not answer to that name. Use its join link.";
    }
    // Browsers always send Origin with a WebSocket or a POST, so a client without one is no page of another site.
    if (origin === undefined) return null;
    const page = origin.toLowerCase();
    const isOwn = page === this.publicUrl?.origin || (this.#isLocalHostname(name) && page === `http://${whole}`);
    return isOwn ? null : "This server answers only to its own page.";
  }

  /** A page cannot give a WebSocket headers, but it can name a protocol. Unlike a query, neither is logged by a proxy. */
  isHost({ headers }: IncomingMessage): boolean {
    if (this.hostKey === null) return true;
    const key = /^Bearer (\S+)$/i.exec(headers.authorization ?? "") ??
      /(?:^|[ ,])key\.([\w-]+)/.exec(headers["sec-websocket-protocol"] ?? "");
    return key !== null && timingSafeEqual(digest(key[1]), digest(this.hostKey));
  }

  /** Where a request comes from. A proxy on this machine is believed, but only for the address that it adds itself. */
  addressOf({ headers, socket }: IncomingMessage): string {
    const peer = socket.remoteAddress ?? "";
    const forwarded = `${headers["x-forwarded-for"] ?? ""}`.split(",").at(-1)!.trim();
    return this.publicUrl && peer === "127.0.0.1" && isIP(forwarded) ? forwarded : peer;
  }

  #isAllowedHostname(name: string): boolean {
    return name === this.publicUrl?.hostname || this.#isLocalHostname(name);
  }

  /** No other site can take over a bare address, so any will do, and the machine may change networks. */
  #isLocalHostname(name: string): boolean {
    return LOOPBACK_NAME.test(name) || (this.#lanNames !== null && (isIP(name) === 4 || this.#lanNames.includes(name)));
  }
}

function parsePublicUrl(text: string): URL {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url;
  const advice = "Give a scheme and a host with no path, as in https://fish.example.org";
  throw new InputError(`Cannot use ${quote(text)} as the public URL. ${advice}`);
}

function digest(text: string): Uint8Array {
  return createHash("sha256").update(text).digest();
}

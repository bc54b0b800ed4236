/** Decides which HTTP and WebSocket requests the server accepts, and which of them come from the host. */
import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { InputError, quote } from "../../engine/text/mod.ts";

const LOOPBACK_NAME = /^(localhost|127\.0\.0\.1|\[::1\])$/;
const HOST_HEADER = /^([a-z0-9._-]+|\[[0-9a-f:.]+\])(:\d{1,5})?$/;
/** The key must pass unescaped through a URL and through a WebSocket's list of subprotocols. */
const HOST_KEY_PATTERN = /^[\w-]{16,128}$/;

/**
 * Who may connect to a server. With none of these options, only this machine may.
 * @internal
 */
export interface AccessOptions {
  /** Listens on every IPv4 address of this machine, and not only on loopback. */
  readonly lan?: boolean;
  /** Where a reverse proxy serves the game, such as `https://fish.example.org`. */
  readonly publicUrl?: string;
  /** With `lan` or `publicUrl`, the secret that identifies the host. By default it is new at each start. */
  readonly hostKey?: string;
}

export class AccessPolicy {
  /** Null if everyone who can connect is the host. */
  readonly hostKey: string | null;
  readonly publicUrl: URL | undefined;
  /** This machine's names on the local network. Null unless `lan` is set. */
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
   * Why a request is rejected, or null if it is accepted. Listening on loopback is not enough protection: any site that
   * a player visits can open a WebSocket to loopback, or point its own DNS name at it. The port is not checked, so that
   * SSH tunnels work.
   */
  rejectionReason({ headers }: Pick<IncomingMessage, "headers">): string | null {
    const { host, origin } = headers;
    // Behind a proxy every request seems to come from this machine, so without a key everyone would be the host.
    if (this.hostKey === null && (headers["x-forwarded-for"] ?? headers.forwarded) !== undefined) {
      return "This server is not set up for a proxy. Start it with --public-url.";
    }
    const [whole, name] = HOST_HEADER.exec(host?.toLowerCase() ?? "") ?? [];
    if (!whole || !this.#isAllowedHostname(name)) {
      return this.hostKey === null
        ? "This server answers only to localhost and 127.0.0.1. To share it, start it with --lan or --public-url."
        : "This server does not answer to that name. Use its join link.";
    }
    // Browsers always send Origin with a WebSocket or a POST, so a request without it is not from another site's page.
    if (origin === undefined) return null;
    const page = origin.toLowerCase();
    const isOwn = page === this.publicUrl?.origin || (this.#isLocalHostname(name) && page === `http://${whole}`);
    return isOwn ? null : "This server answers only to its own page.";
  }

  /**
   * Whether a request carries the host key, as a bearer token or as a WebSocket subprotocol (a page cannot set headers
   * on a WebSocket). The key is never put in the query string, which proxies log.
   */
  isHost({ headers }: IncomingMessage): boolean {
    if (this.hostKey === null) return true;
    const key = /^Bearer (\S+)$/i.exec(headers.authorization ?? "") ??
      /(?:^|[ ,])key\.([\w-]+)/.exec(headers["sec-websocket-protocol"] ?? "");
    return key !== null && timingSafeEqual(digest(key[1]), digest(this.hostKey));
  }

  /**
   * The client's IP address. A proxy on this machine is trusted, but only for the last entry of `X-Forwarded-For`,
   * which it adds itself.
   */
  addressOf({ headers, socket }: IncomingMessage): string {
    const peer = socket.remoteAddress ?? "";
    const forwarded = `${headers["x-forwarded-for"] ?? ""}`.split(",").at(-1)!.trim();
    return this.publicUrl && peer === "127.0.0.1" && isIP(forwarded) ? forwarded : peer;
  }

  #isAllowedHostname(name: string): boolean {
    return name === this.publicUrl?.hostname || this.#isLocalHostname(name);
  }

  /** On a LAN any IPv4 address is allowed: DNS rebinding needs a name, and the machine may change networks. */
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

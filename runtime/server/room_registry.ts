/**
 * A server's rooms, by join code. The main room is permanent, and any other is closed after it has been empty a while.
 */
import { MAIN_ROOM } from "../../engine/protocol/mod.ts";
import { Room, type RoomOptions } from "./room.ts";

/** What all of a server's rooms have in common. */
type RoomRegistryOptions = Omit<RoomOptions, "code" | "packManager" | "onEmpty"> & {
  /** Called with each room as it opens, before anyone is in it. */
  readonly onOpen?: (room: Room) => void;
};

/** The result of a request to open a room. */
export type OpenRoomResult = "opened" | "taken" | "serverFull" | "addressFull";

export class RoomRegistry {
  readonly #options: RoomRegistryOptions;
  readonly #rooms = new Map<string, Room>();
  /** By code, the address that opened each room, including rooms that are still loading. Null means the host. */
  readonly #openers = new Map<string, string | null>();
  #loading: Promise<unknown> = Promise.resolve();
  #closed = false;

  private constructor(options: RoomRegistryOptions) {
    this.#options = options;
  }

  /** @throws {InputError} if the first map cannot be read. */
  static async start(options: RoomRegistryOptions): Promise<RoomRegistry> {
    const rooms = new RoomRegistry(options);
    const main = await Room.open({ ...options, code: MAIN_ROOM, packManager: options.library.packManager });
    if (main.controller.content.mapError) throw main.controller.content.mapError;
    rooms.#openers.set(MAIN_ROOM, null);
    rooms.#add(main);
    return rooms;
  }

  get main(): Room {
    return this.#rooms.get(MAIN_ROOM)!;
  }

  get all(): readonly Room[] {
    return [...this.#rooms.values()];
  }

  get(code: string | undefined): Room | undefined {
    return this.#rooms.get(code ?? "");
  }

  /** Opens a room. `address` is the requester's IP address, or null for the host. */
  async open(code: string, address: string | null): Promise<OpenRoomResult> {
    const { limits } = this.#options;
    if (this.#openers.has(code)) return "taken";
    if (this.#closed || this.#openers.size >= limits.rooms) return "serverFull";
    const theirs = [...this.#openers.values()].filter((opener) => opener === address);
    if (address !== null && theirs.length >= limits.roomsPerAddress) return "addressFull";
    this.#openers.set(code, address);
    // Rooms load one at a time, because loading shares the thread with the rounds in progress.
    const loading = this.#loading.then(() => this.#load(code));
    this.#loading = loading.catch(() => this.#openers.delete(code));
    await loading;
    return "opened";
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#loading;
    for (const room of this.all) this.#free(room.code);
  }

  async #load(code: string): Promise<void> {
    if (this.#closed) return;
    const { library, log } = this.#options;
    this.#add(
      await Room.open({
        ...this.#options,
        code,
        packManager: library.newPackManager(),
        // Each room gets its own seed, so that rooms do not play identical rounds.
        seed: (this.#options.seed + parseInt(code, 36)) >>> 0,
        log: { write: (text) => log.write(`room ${code}: ${text}`), writeOnce: (text) => log.writeOnce(text) },
        onEmpty: () => this.#free(code),
      }),
    );
  }

  #add(room: Room): void {
    this.#rooms.set(room.code, room);
    this.#options.onOpen?.(room);
  }

  #free(code: string): void {
    this.#rooms.get(code)?.close();
    this.#rooms.delete(code);
    this.#openers.delete(code);
  }
}

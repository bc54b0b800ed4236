import { MAIN_ROOM } from "../../engine/protocol/mod.ts";
import { Room, type RoomOptions } from "./room.ts";

/** What all of a server's rooms have in common. */
type RoomsOptions = Omit<RoomOptions, "code" | "lineup" | "onDeserted"> & {
  /** Is given each room as it opens, before anyone is in it. */
  readonly onOpen?: (room: Room) => void;
};

/** What came of asking for a room. */
export type Opening = "opened" | "taken" | "serverFull" | "addressFull";

/** A server's rooms, by join code. The main room lasts, and any other is freed once it is deserted. */
export class Rooms {
  readonly #options: RoomsOptions;
  readonly #rooms = new Map<string, Room>();
  /** Who asked for each room, including those that are still loading. Null is the host. */
  readonly #openers = new Map<string, string | null>();
  #loading: Promise<unknown> = Promise.resolve();
  #closed = false;

  private constructor(options: RoomsOptions) {
    this.#options = options;
  }

  /** @throws {InputError} if the first map cannot be read. */
  static async start(options: RoomsOptions): Promise<Rooms> {
    const rooms = new Rooms(options);
    const main = await Room.open({ ...options, code: MAIN_ROOM, lineup: options.library.lineup });
    if (main.director.content.mapError) throw main.director.content.mapError;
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

  /** `address` is that of whoever asks, or null for the host. */
  async open(code: string, address: string | null): Promise<Opening> {
    const { limits } = this.#options;
    if (this.#openers.has(code)) return "taken";
    if (this.#closed || this.#openers.size >= limits.rooms) return "serverFull";
    const theirs = [...this.#openers.values()].filter((opener) => opener === address);
    if (address !== null && theirs.length >= limits.roomsPerAddress) return "addressFull";
    this.#openers.set(code, address);
    // One at a time, since the matches that are under way share the thread.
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
        lineup: library.newLineup(),
        // Rooms that are opened together should not play the same rounds.
        seed: (this.#options.seed + parseInt(code, 36)) >>> 0,
        log: { say: (text) => log.say(`room ${code}: ${text}`), sayOnce: (text) => log.sayOnce(text) },
        onDeserted: () => this.#free(code),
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

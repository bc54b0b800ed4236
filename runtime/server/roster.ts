/** A room's players (people, bots and practice dummies), with their names, species and colours. */
import { COLOR_COUNT, type Look, MAX_PLAYERS, type PlayerView, SPECIES_COUNT } from "../../engine/protocol/mod.ts";

const COLORS: readonly number[] = Array.from({ length: COLOR_COUNT }, (_, color) => color);
const BOT_NAMES = ["Barnacle", "Sprat", "Limpet", "Wrasse", "Blenny", "Whelk", "Goby", "Winkle"];
/** Control characters, line breaks, and characters that change the direction of text. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** A person or a bot, as the room keeps them. */
export type Player = { -readonly [Key in keyof PlayerView]: PlayerView[Key] };

/** Holds at most {@link MAX_PLAYERS} players, each with a different colour. */
export class Roster {
  #players: Player[] = [];
  #nextId = 1;

  /** People first, in the order in which they came. */
  get players(): readonly Player[] {
    return [...this.people, ...this.bots];
  }

  get people(): readonly Player[] {
    return this.#players.filter((player) => player.owner !== null);
  }

  /** Dummies included. */
  get bots(): readonly Player[] {
    return this.#players.filter((player) => player.owner === null);
  }

  get full(): boolean {
    return this.#players.length >= MAX_PLAYERS;
  }

  /** The people at one client's screen. */
  ownedBy(client: number): readonly Player[] {
    return this.#players.filter((player) => player.owner?.client === client);
  }

  /** Adds a person to a roster that is not full. They may take a bot's colour, except in the middle of a round. */
  addPerson(owner: NonNullable<Player["owner"]>, saved: Partial<Look>, midRound = false): Player {
    const player = this.#add({ name: this.#unusedName((n) => `Player ${n + 1}`), owner, bot: null });
    const canTakeFrom = (holder?: Player): boolean =>
      !holder || holder === player || (holder.owner === null && !midRound);
    // Two tabs of one browser have the same saved look, so the second gets a default one.
    const look = this.people.some((other) => other !== player && other.name === saved.name) ? {} : saved;
    // If their own colour is taken, people get the first free one. The first colours are the easiest to tell apart.
    const color = [look.color, ...COLORS].find((color) =>
      color !== undefined && canTakeFrom(this.#playerWithColor(color))
    )!;
    this.restyle(player, { species: color % SPECIES_COUNT, ...look, color });
    return player;
  }

  /** Adds a bot with the same skill as the last one, to a roster that is not full. */
  addBot(): Player {
    return this.#add({
      name: this.#unusedName((n) => BOT_NAMES[n]),
      owner: null,
      bot: this.bots.at(-1)?.bot ?? "easy",
    });
  }

  /** Adds a fish that presses nothing, to a roster that is not full. */
  addDummy(): Player {
    return this.#add({ name: this.#unusedName((n) => `Dummy ${n + 1}`), owner: null, bot: null });
  }

  remove(player: Player): void {
    this.#players = this.#players.filter((other) => other !== player);
  }

  /** Changes a look. A bot gives up its colour to a person, but another person does not. */
  restyle(player: Player, look: Partial<Look>): void {
    player.name = look.name?.toWellFormed().replace(UNPRINTABLE, "").trim() || player.name;
    player.species = look.species ?? player.species;
    const holder = this.#playerWithColor(look.color);
    if (look.color === undefined || holder?.owner) return;
    if (holder) Object.assign(holder, { color: player.color, species: player.color % SPECIES_COUNT });
    player.color = look.color;
  }

  #add(traits: Pick<Player, "name" | "owner" | "bot">): Player {
    const color = COLORS.find((color) => !this.#playerWithColor(color))!;
    const player = { id: this.#nextId++, ...traits, color, species: color % SPECIES_COUNT, away: false, wins: 0 };
    this.#players.push(player);
    return player;
  }

  #playerWithColor(color: number | undefined): Player | undefined {
    return this.#players.find((player) => player.color === color);
  }

  #unusedName(nth: (n: number) => string): string {
    let n = 0;
    while (this.#players.some((player) => player.name === nth(n))) n++;
    return nth(n);
  }
}

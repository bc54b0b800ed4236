import type { Effect, FishView, Frame, PanelView, SpriteView } from "../frame.ts";
import { BitReader, BitWriter, damaged, WireError } from "./bits.ts";
import type { Cells } from "./layout.ts";
import { EFFECTS, FISH, type FishRow, HEAD, type HeadRow, MOST, SPRITE, WIDGET } from "./layouts.ts";
import { Phrasebook } from "./phrasebook.ts";
import { Table } from "./table.ts";
import { panelsOf, type WidgetRow, widgetRows } from "./widget_rows.ts";

/** The first byte of every encoded frame. A decoder reads this version and all before it. */
const WIRE_VERSION = 1;

/** Frames are numbered, so that a delta that is out of turn is refused rather than misread. */
const SERIAL_BITS = 7;
const SERIALS = 1 << SERIAL_BITS;

/** A delta in which all is as expected has only these zeros after its header, and travels without them. */
const UNEVENTFUL = [0, 0, 0];
const HEADER_BYTES = 2;

/** All that both ends remember of the last frame. */
class Baseline {
  readonly head: Table<HeadRow> = new Table(HEAD, 1, "phase");
  readonly fish: Table<FishRow> = new Table(FISH, MOST.fish, "seat");
  readonly sprites: Table<SpriteView> = new Table(SPRITE, MOST.sprites, "id");
  readonly widgets: Table<WidgetRow> = new Table(WIDGET, MOST.widgets, "id");
  book: Phrasebook = new Phrasebook();
  serial = 0;
}

/** Whether encoded bytes can be decoded without those before them. */
export function isKeyFrame(bytes: Uint8Array): boolean {
  return bytes[1] >= SERIALS;
}

/** Turns frames into bytes. Ticks may come in any order. */
export class FrameEncoder {
  readonly #baseline = new Baseline();
  #effects: readonly Effect[] | undefined;

  /** Encodes a frame as a delta on the last one. The first is a key frame. */
  encode({ tick, round, fish, sprites, widgets = [], effects }: Frame): Uint8Array {
    const baseline = this.#baseline;
    const { book } = baseline;
    const first = this.#effects === undefined;
    this.#effects = effects;
    baseline.serial = (baseline.serial + 1) % SERIALS;
    const writer = this.#begin(false);
    baseline.head.write(writer, book, [{ tick, ...round }]);
    baseline.fish.write(writer, book, fish.map(fishRow));
    baseline.sprites.write(writer, book, sprites);
    baseline.widgets.write(writer, book, widgetRows(widgets));
    writeEffects(writer, book, effects);
    if (first) return this.keyFrame();
    const bytes = writer.finish();
    return bytes.subarray(HEADER_BYTES).some((byte) => byte !== 0) ? bytes : bytes.slice(0, HEADER_BYTES);
  }

  /** The last frame again, for a decoder that lacks those before it. `missed` effects are put ahead of its own. */
  keyFrame(missed: readonly Effect[] = []): Uint8Array {
    if (!this.#effects) throw new Error("Cannot make a key frame: no frame has been encoded yet.");
    const { book, head, fish, sprites, widgets } = this.#baseline;
    const writer = this.#begin(true);
    book.save(writer);
    for (const table of [head, fish, sprites, widgets]) table.save(writer, book);
    writeEffects(writer, book, [...missed, ...this.#effects]);
    return writer.finish();
  }

  #begin(key: boolean): BitWriter {
    const writer = new BitWriter();
    writer.bits(WIRE_VERSION, 8);
    this.#baseline.book.learning = !writer.flag(key);
    writer.bits(this.#baseline.serial, SERIAL_BITS);
    return writer;
  }
}

/** Turns bytes back into frames. They may hold anything: it gives a well-formed frame, or throws a {@link WireError}. */
export class FrameDecoder {
  #baseline: Baseline | undefined;
  #widgets: { readonly rows: readonly WidgetRow[]; readonly panels: readonly PanelView[] } | undefined;

  /** Reads a key frame, or the delta on the last frame read. After a refusal only a key frame will do. */
  decode(bytes: Uint8Array): Frame {
    const last = this.#baseline;
    this.#baseline = undefined;
    const reader = new BitReader(bytes.length === HEADER_BYTES ? Uint8Array.of(...bytes, ...UNEVENTFUL) : bytes);
    const version = reader.bits(8);
    if (version !== WIRE_VERSION) {
      throw new WireError(
        `Cannot read the frame: it is of version ${version}, and this release reads version ${WIRE_VERSION}. ` +
          "Update Rockpool.",
      );
    }
    const key = reader.flag();
    const serial = reader.bits(SERIAL_BITS);
    const baseline = key ? new Baseline() : last;
    if (!baseline || (!key && serial !== (baseline.serial + 1) % SERIALS)) {
      throw new WireError("Cannot read the frame: it builds on one that was not read. Start from a key frame.");
    }
    baseline.serial = serial;
    if (key) baseline.book = Phrasebook.load(reader);
    baseline.book.learning = !key;
    const frame = this.#read(reader, baseline, key);
    if (reader.rest().length > 0) throw damaged("it goes on after its end");
    this.#baseline = baseline;
    return frame;
  }

  #read(reader: BitReader, baseline: Baseline, key: boolean): Frame {
    const { book } = baseline;
    const read = <T>(table: Table<T>): readonly T[] => key ? table.load(reader, book) : table.read(reader, book);
    const [head] = read(baseline.head);
    if (!head) throw damaged("it has no tick");
    const { tick, ...round } = head;
    const fish = read(baseline.fish).map(fishView);
    const sprites = read(baseline.sprites);
    const rows = read(baseline.widgets);
    if (this.#widgets?.rows !== rows) this.#widgets = { rows, panels: panelsOf(rows) };
    const frame = { tick, round, fish, sprites, effects: readEffects(reader, book) };
    return rows.length > 0 ? { ...frame, widgets: this.#widgets.panels } : frame;
  }
}

function fishRow(fish: FishView): FishRow {
  return { ...fish, item: fish.holding?.item ?? "", ammo: fish.holding?.ammo ?? null };
}

function fishView({ item, ammo, ...fish }: FishRow, place: number): FishView {
  if (fish.seat !== place) throw damaged("the fish are not in seat order");
  return { ...fish, holding: item === "" ? null : { item, ammo } };
}

/** Each is written against the one of its kind before it, since they come in bursts that differ little. */
function writeEffects(writer: BitWriter, book: Phrasebook, effects: readonly Effect[]): void {
  const last: Cells[] = [];
  writer.count(Math.min(effects.length, MOST.effects));
  for (const effect of effects.slice(0, MOST.effects)) {
    const place = EFFECTS.findIndex(({ kind }) => kind === effect.kind);
    const cells = EFFECTS[place].layout.pack(effect);
    writer.count(place);
    EFFECTS[place].layout.write(writer, book, cells, last[place]);
    last[place] = cells;
  }
}

function readEffects(reader: BitReader, book: Phrasebook): Effect[] {
  const last: Cells[] = [];
  return Array.from({ length: reader.count(MOST.effects) }, () => {
    const place = reader.count(EFFECTS.length - 1);
    const { kind, layout } = EFFECTS[place];
    last[place] = layout.read(reader, book, last[place]);
    return { kind, ...layout.unpack(last[place]) } as Effect;
  });
}

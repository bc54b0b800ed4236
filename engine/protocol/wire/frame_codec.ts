/** Encodes frames as bytes and decodes them. A key frame stands alone, and a delta builds on the frame before it. */
import type { Effect, FishView, Frame, PanelView, SpriteView } from "../frame.ts";
import { BitReader, BitWriter, damagedFrame, WireError } from "./bits.ts";
import type { WireCells } from "./layout.ts";
import { EFFECTS, FISH, type FishRow, HEAD, type HeadRow, MAX_ENTRIES, SPRITE, WIDGET } from "./layouts.ts";
import { StringTable } from "./string_table.ts";
import { DeltaTable } from "./delta_table.ts";
import { panelsOf, type WidgetRow, widgetRows } from "./widget_rows.ts";

/** The first byte of every encoded frame. A decoder reads this version and all before it. */
const WIRE_VERSION = 1;

/** Frames carry a serial number, so that a delta that arrives out of order is refused rather than misread. */
const SERIAL_BITS = 7;
const SERIALS = 1 << SERIAL_BITS;

/** The body of a delta in which everything is as predicted. It is left out, and only the header is sent. */
const EMPTY_DELTA = [0, 0, 0];
const HEADER_BYTES = 2;

/** The state after the last frame, of which the encoder and the decoder keep identical copies. */
class Baseline {
  readonly head: DeltaTable<HeadRow> = new DeltaTable(HEAD, 1, "phase");
  readonly fish: DeltaTable<FishRow> = new DeltaTable(FISH, MAX_ENTRIES.fish, "seat");
  readonly sprites: DeltaTable<SpriteView> = new DeltaTable(SPRITE, MAX_ENTRIES.sprites, "id");
  readonly widgets: DeltaTable<WidgetRow> = new DeltaTable(WIDGET, MAX_ENTRIES.widgets, "id");
  strings: StringTable = new StringTable();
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
    const { strings } = baseline;
    const first = this.#effects === undefined;
    this.#effects = effects;
    baseline.serial = (baseline.serial + 1) % SERIALS;
    const writer = this.#begin(false);
    baseline.head.write(writer, strings, [{ tick, ...round }]);
    baseline.fish.write(writer, strings, fish.map(fishRow));
    baseline.sprites.write(writer, strings, sprites);
    baseline.widgets.write(writer, strings, widgetRows(widgets));
    writeEffects(writer, strings, effects);
    if (first) return this.keyFrame();
    const bytes = writer.finish();
    return bytes.subarray(HEADER_BYTES).some((byte) => byte !== 0) ? bytes : bytes.slice(0, HEADER_BYTES);
  }

  /**
   * Encodes the last frame as a key frame, for a decoder that lacks the earlier ones. The `missed` effects are put
   * before the frame's own.
   */
  keyFrame(missed: readonly Effect[] = []): Uint8Array {
    if (!this.#effects) throw new Error("Cannot make a key frame: no frame has been encoded yet.");
    const { strings, head, fish, sprites, widgets } = this.#baseline;
    const writer = this.#begin(true);
    strings.save(writer);
    for (const table of [head, fish, sprites, widgets]) table.save(writer, strings);
    writeEffects(writer, strings, [...missed, ...this.#effects]);
    return writer.finish();
  }

  #begin(key: boolean): BitWriter {
    const writer = new BitWriter();
    writer.bits(WIRE_VERSION, 8);
    this.#baseline.strings.addsStrings = !writer.flag(key);
    writer.bits(this.#baseline.serial, SERIAL_BITS);
    return writer;
  }
}

/** Turns bytes back into frames. Whatever the bytes, it returns a well-formed frame or throws a {@link WireError}. */
export class FrameDecoder {
  #baseline: Baseline | undefined;
  #widgets: { readonly rows: readonly WidgetRow[]; readonly panels: readonly PanelView[] } | undefined;

  /** Decodes a key frame, or a delta on the last frame decoded. After an error, it accepts only a key frame. */
  decode(bytes: Uint8Array): Frame {
    const last = this.#baseline;
    this.#baseline = undefined;
    const reader = new BitReader(bytes.length === HEADER_BYTES ? Uint8Array.of(...bytes, ...EMPTY_DELTA) : bytes);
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
    if (key) baseline.strings = StringTable.load(reader);
    baseline.strings.addsStrings = !key;
    const frame = this.#read(reader, baseline, key);
    if (reader.rest().length > 0) throw damagedFrame("it goes on after its end");
    this.#baseline = baseline;
    return frame;
  }

  #read(reader: BitReader, baseline: Baseline, key: boolean): Frame {
    const { strings } = baseline;
    const read = <T>(table: DeltaTable<T>): readonly T[] =>
      key ? table.load(reader, strings) : table.read(reader, strings);
    const [head] = read(baseline.head);
    if (!head) throw damagedFrame("it has no tick");
    const { tick, ...round } = head;
    const fish = read(baseline.fish).map(fishView);
    const sprites = read(baseline.sprites);
    const rows = read(baseline.widgets);
    if (this.#widgets?.rows !== rows) this.#widgets = { rows, panels: panelsOf(rows) };
    const frame = { tick, round, fish, sprites, effects: readEffects(reader, strings) };
    return rows.length > 0 ? { ...frame, widgets: this.#widgets.panels } : frame;
  }
}

function fishRow(fish: FishView): FishRow {
  return { ...fish, item: fish.holding?.item ?? "", ammo: fish.holding?.ammo ?? null };
}

function fishView({ item, ammo, ...fish }: FishRow, index: number): FishView {
  if (fish.seat !== index) throw damagedFrame("the fish are not in seat order");
  return { ...fish, holding: item === "" ? null : { item, ammo } };
}

/**
 * Writes each effect as a difference from the previous one of its kind, since effects come in bursts that differ
 * little.
 */
function writeEffects(writer: BitWriter, strings: StringTable, effects: readonly Effect[]): void {
  const last: WireCells[] = [];
  writer.count(Math.min(effects.length, MAX_ENTRIES.effects));
  for (const effect of effects.slice(0, MAX_ENTRIES.effects)) {
    const index = EFFECTS.findIndex(({ kind }) => kind === effect.kind);
    const cells = EFFECTS[index].layout.pack(effect);
    writer.count(index);
    EFFECTS[index].layout.write(writer, strings, cells, last[index]);
    last[index] = cells;
  }
}

function readEffects(reader: BitReader, strings: StringTable): Effect[] {
  const last: WireCells[] = [];
  return Array.from({ length: reader.count(MAX_ENTRIES.effects) }, () => {
    const index = reader.count(EFFECTS.length - 1);
    const { kind, layout } = EFFECTS[index];
    last[index] = layout.read(reader, strings, last[index]);
    return { kind, ...layout.unpack(last[index]) } as Effect;
  });
}

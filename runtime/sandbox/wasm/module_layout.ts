/** Parses a WebAssembly module's sections, imports, exports and function bodies, as far as the meter needs them. */
import { Kind, readSections, Section, WasmReader } from "./binary.ts";

export interface FunctionType {
  readonly parameters: Uint8Array;
  readonly results: Uint8Array;
}

/** What the meter needs to know of a module. */
export interface WasmModuleLayout {
  readonly sections: readonly { id: number; content: Uint8Array }[];
  /** The names of the imported functions, which take the first function indices. */
  readonly importedFunctions: readonly string[];
  /** Where the limits of the imported memory start and end in the import section. */
  readonly memoryLimits: readonly [number, number];
  readonly exports: ReadonlyMap<string, number>;
  readonly globalCount: number;
  readonly functions: readonly { type: FunctionType; body: Uint8Array }[];
}

export function readLayout(binary: Uint8Array): WasmModuleLayout {
  const sections = readSections(binary);
  function open(id: number): WasmReader {
    const section = sections.find((section) => section.id === id);
    if (!section) throw new Error(`Cannot meter a WebAssembly module that has no section ${id}`);
    return new WasmReader(section.content);
  }
  const types = open(Section.type).vector(readFunctionType);
  const typeIndices = open(Section.function).vector((reader) => reader.unsigned());
  const imports = open(Section.import).vector(readImport);
  const memoryLimits = imports.find((it) => typeof it !== "string");
  if (!memoryLimits) throw new Error("Cannot meter a WebAssembly module that does not import its memory");
  return {
    sections,
    importedFunctions: imports.filter((it) => typeof it === "string"),
    memoryLimits,
    exports: new Map(open(Section.export).vector(readExport)),
    globalCount: open(Section.global).unsigned(),
    functions: open(Section.code).vector((reader) => reader.sized())
      .map((body, index) => ({ type: types[typeIndices[index]], body })),
  };
}

function readFunctionType(reader: WasmReader): FunctionType {
  reader.byte();
  return { parameters: reader.sized(), results: reader.sized() };
}

/** Returns the name of an imported function, or the place of a memory's limits. */
function readImport(reader: WasmReader): string | [number, number] {
  reader.name();
  const name = reader.name();
  const kind = reader.byte();
  if (kind === Kind.function) {
    reader.unsigned();
    return name;
  }
  if (kind !== Kind.memory) throw new Error(`Cannot meter a WebAssembly module with an import of kind ${kind}`);
  const start = reader.position;
  const hasMaximum = reader.byte() & 1;
  reader.unsigned();
  if (hasMaximum) reader.unsigned();
  return [start, reader.position];
}

function readExport(reader: WasmReader): [string, number] {
  const name = reader.name();
  reader.byte();
  return [name, reader.unsigned()];
}

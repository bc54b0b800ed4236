import { Kind, Reader, readSections, Section } from "./binary.ts";

export interface FunctionType {
  readonly parameters: Uint8Array;
  readonly results: Uint8Array;
}

/** What the meter needs to know of a module. */
export interface Layout {
  readonly sections: readonly { id: number; content: Uint8Array }[];
  /** The names of the imported functions, which take the first function indices. */
  readonly importedFunctions: readonly string[];
  readonly exports: ReadonlyMap<string, number>;
  readonly globalCount: number;
  readonly functions: readonly { type: FunctionType; body: Uint8Array }[];
}

export function readLayout(binary: Uint8Array): Layout {
  const sections = readSections(binary);
  function open(id: number): Reader {
    const section = sections.find((section) => section.id === id);
    if (!section) throw new Error(`Cannot meter a WebAssembly module that has no section ${id}`);
    return new Reader(section.content);
  }
  const types = open(Section.type).vector(readFunctionType);
  const typeIndices = open(Section.function).vector((reader) => reader.unsigned());
  return {
    sections,
    importedFunctions: open(Section.import).vector(readImport).filter((name) => name !== undefined),
    exports: new Map(open(Section.export).vector(readExport)),
    globalCount: open(Section.global).unsigned(),
    functions: open(Section.code).vector((reader) => reader.sized())
      .map((body, index) => ({ type: types[typeIndices[index]], body })),
  };
}

function readFunctionType(reader: Reader): FunctionType {
  reader.byte();
  return { parameters: reader.sized(), results: reader.sized() };
}

/** Returns the name of an imported function, and nothing for the memory. */
function readImport(reader: Reader): string | undefined {
  reader.name();
  const name = reader.name();
  const kind = reader.byte();
  if (kind === Kind.function) {
    reader.unsigned();
    return name;
  }
  if (kind !== Kind.memory) throw new Error(`Cannot meter a WebAssembly module with an import of kind ${kind}`);
  const hasMaximum = reader.byte() & 1;
  reader.unsigned();
  if (hasMaximum) reader.unsigned();
  return undefined;
}

function readExport(reader: Reader): [string, number] {
  const name = reader.name();
  reader.byte();
  return [name, reader.unsigned()];
}

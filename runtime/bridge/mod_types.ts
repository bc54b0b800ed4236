/**
 * Registers the component, resource and event types that a mod defines, and matches the types it uses to the world's by
 * ULID.
 */
import { type Author, type Core, createSchema, type Schema, type TypeInfo } from "../../engine/ecs/internal.ts";
import { defineRelationship, EcsError } from "../../engine/ecs/mod.ts";
import type { WireType } from "../../sdk/guest/protocol.ts";
import { decodeFields, encodeFields } from "../../sdk/guest/wire_fields.ts";
import { COMMAND } from "../files/mod.ts";
import type { GuestDecoder } from "./guest_decoder.ts";
import { LIMITS } from "./limits.ts";
import {
  ATTACHED_ROUTINES,
  CLONE_OUTPUT,
  malformed,
  parseGuestJson,
  TYPE,
  TYPE_NAME,
  validateWire,
} from "./wire_schemas.ts";

/** The error for a type whose id another type already uses. */
export function idConflictError(what: string, { schema, author }: TypeInfo, isSameMod: boolean): EcsError {
  const owner = isSameMod ? "this mod" : author.name ? `mod "${author.name}"` : "the game";
  const orShare = author.name && !isSameMod
    ? `. To share the type, depend on that mod and import it from "mod:${author.name}"`
    : "";
  return new EcsError(
    "invalid",
    `${what} has the id ${schema.id}, which "${schema.name}" in ${owner} already uses. ` +
      `Give it a new one: ${COMMAND} mod ulid${orShare}`,
  );
}

/** Handles one mod's `FindType`, `DefineType`, `AttachRoutines` and `DescribeType` calls. */
export class ModTypes {
  /** The types that the mod has defined. After a restore or a reload, the world may know more than the mod does. */
  defined = new Set<TypeInfo>();
  readonly #core: Core;
  readonly #author: Author;
  readonly #decoder: GuestDecoder;
  readonly #dependencies: ReadonlySet<string>;

  /** `dependencies` are the mods whose types this one may have bundled. */
  constructor(core: Core, author: Author, decoder: GuestDecoder, dependencies: ReadonlySet<string>) {
    this.#core = core;
    this.#author = author;
    this.#decoder = decoder;
    this.#dependencies = dependencies;
  }

  /**
   * Returns the type's number, or -1 if the mod must define it. `claim` says that the mod's bundle defined the type.
   */
  find(text: string | undefined, claim: boolean): number {
    const [id, signature] = validateWire(TYPE_NAME, parseGuestJson(text), "a type's name");
    const info = this.#known(id);
    if (!info) return -1;
    const mayShare = !claim || info.author === this.#author || this.#dependencies.has(info.author.name);
    if (mayShare && info.schema.signature === signature) return info.index;
    const [, kind, name] = /^(\w+) (.{1,64}) \{/s.exec(signature) ?? [];
    throw this.#idConflictError(`${kind} "${name}"`, info);
  }

  define(text: string | undefined): number {
    const schema = this.#schemaFrom(validateWire(TYPE, parseGuestJson(text), "a type"));
    if (this.defined.size >= LIMITS.types) {
      throw new EcsError("limit", `Cannot register ${schema.name}: the limit is ${LIMITS.types} types`);
    }
    for (const each of schema.link ? [schema, schema.link.inverse] : [schema]) {
      const existing = this.#known(each.id);
      if (existing) throw this.#idConflictError(`${each.kind} "${each.name}"`, existing);
    }
    const { types } = this.#core;
    const earlier = types.byId(schema.id);
    if (earlier && (earlier.schema.kind !== schema.kind || !earlier.schema.link !== !schema.link)) {
      throw this.#idConflictError(`${schema.kind} "${schema.name}"`, earlier);
    }
    if (earlier) types.redefine(earlier, schema);
    const info = earlier ?? types.define(schema, this.#author);
    this.defined.add(info);
    if (info.counterpart) this.defined.add(info.counterpart);
    return info.index;
  }

  attach(number: number, text: string | undefined): void {
    const info = this.#core.types.all[number];
    if (!this.defined.has(info) || info.schema.kind !== "component") {
      throw malformed("only its own components take hooks");
    }
    const [clone, ...hooks] = validateWire(ATTACHED_ROUTINES, parseGuestJson(text), "hooks");
    const decoder = this.#decoder;
    const checkClone = (output: unknown): unknown => {
      const cells = validateWire(CLONE_OUTPUT, output, "a clone");
      return cells && decoder.cells(info.schema, cells);
    };
    this.#core.types.attach(info, {
      clone: clone ? decoder.callback(clone, checkClone) : undefined,
      hooks: hooks.map((hook) => hook ? decoder.callback(hook) : undefined),
    });
  }

  describe(id: string): [number, WireType] | undefined {
    const info = this.#known(id);
    if (!info) return undefined;
    const { kind, name, immutable, managed, hidesEntity: disabling } = info.schema;
    return [info.index, { kind, id, name, immutable, managed, disabling, fields: encodeFields(info.schema) }];
  }

  #known(id: string): TypeInfo | undefined {
    const info = this.#core.types.byId(id);
    return info && (info.author !== this.#author || this.defined.has(info)) ? info : undefined;
  }

  #idConflictError(what: string, existing: TypeInfo): EcsError {
    return idConflictError(what, existing, existing.author === this.#author);
  }

  #schemaFrom({ kind, id, name, link, disabling, ...wire }: WireType): Schema {
    if (disabling && (kind !== "component" || link)) throw malformed(`${name} is not a type that can be disabling`);
    const decoder = this.#decoder;
    let schema: Schema;
    if (link) {
      const [first, ...others] = wire.fields;
      schema = defineRelationship({ id, name, field: first?.[0], fields: decodeFields(others), ...link }).schema;
    } else {
      schema = createSchema(kind, { id, name, fields: decodeFields(wire.fields), disabling });
      schema.immutable = wire.immutable;
    }
    if (wire.ignoredByClones) schema.clone = "ignore";
    if (wire.propagate) schema.propagate = { along: decoder.relationship(wire.propagate[0]), auto: wire.propagate[1] };
    const required = decoder.values(schema.kind === "component" && wire.requires || [], "component");
    schema.requires = () => required;
    // Other mods that look the type up by its id get these defaults, so an asset in them needs its mod's name.
    const defaults = decoder.cells(schema, schema.defaults);
    const fields = schema.fields.map((field, index) => field.array ? field : { ...field, initial: defaults[index] });
    return Object.assign(schema, { defaults, fields });
  }
}

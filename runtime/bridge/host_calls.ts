/**
 * The host's implementation of the `HostOp` calls that a running routine makes: queries, reads, commands, storage and
 * so on.
 */
import { checkEntity, type FieldCell } from "../../engine/ecs/internal.ts";
import { EcsError, type Entity } from "../../engine/ecs/mod.ts";
import { HostOp, STATUSES } from "../../sdk/guest/protocol.ts";
import { stringifyCells } from "../../sdk/guest/wire_cells.ts";
import type { HostCallHandler } from "../sandbox/mod.ts";
import type { BridgedRunner } from "./bridged_runner.ts";
import { settingValue } from "./mod_settings.ts";
import type { QueryMirror } from "./query_mirror.ts";
import type { ModSession } from "./mod_session.ts";
import { malformed, parseGuestJson, REQUEST, SETTING, STORE, validateWire } from "./wire_schemas.ts";

/** Handles one call from the guest. `runner` is the mod's innermost running routine. */
export function handleHostCall(
  session: ModSession,
  runner: BridgedRunner,
  op: HostOp,
  a: number,
  b: number,
  text: string | undefined,
): ReturnType<HostCallHandler> {
  const { core, decoder, types } = session;
  const { backend } = core;
  switch (op) {
    case HostOp.Pull:
      if (b === 1) session.bucket.noteEach(mirrorOf(runner, a).componentCount());
      return mirrorOf(runner, a).pull();
    case HostOp.BeginChunks:
      return mirrorOf(runner, a).beginChunks();
    case HostOp.EndChunks:
      return mirrorOf(runner, a).endChunks();
    case HostOp.Locate:
      noteEntity(session, b);
      return mirrorOf(runner, a).locate(checkEntity("find a row", b));
    case HostOp.Count:
      return mirrorOf(runner, a).count();
    case HostOp.Buffer:
      return mirrorOf(runner, a).buffer(b);
    case HostOp.ReadCell:
      return stringifyCells([mirrorOf(runner, a >> 10).readCell((a >> 5) & 31, a & 31, b)]);
    case HostOp.WriteCell:
      return void mirrorOf(runner, a >> 10).writeCell((a >> 5) & 31, a & 31, b, parseGuestJson(text));
    case HostOp.Allocate:
      return session.journal.allocate();
    case HostOp.AllocateMany:
      if (!(Number.isInteger(a) && a >= 0)) throw malformed("the count is not a whole number");
      return JSON.stringify(session.journal.allocateMany(a));
    case HostOp.Apply:
      return JSON.stringify(backend.apply(session.decodeCommand(parseGuestJson(text))));
    case HostOp.Status:
      return STATUSES.indexOf(backend.status(checkEntity("look up an entity", a)));
    case HostOp.Read: {
      const schema = decoder.schema(b, a === 0 ? "resource" : "component");
      const entity = a === 0 ? core.resourceHolder : checkEntity("read a component", a);
      noteEntity(session, entity);
      const cells = backend.read(entity, schema) as FieldCell[] | undefined;
      if (cells) { for (const mirror of runner.mirrors) mirror.overlay(entity, core.types.of(schema), cells); }
      return cells && stringifyCells(cells);
    }
    case HostOp.Has:
      return +backend.has(checkEntity("look for a component", a), decoder.schema(b, "component"));
    case HostOp.ComponentsOf:
      return JSON.stringify(backend.componentsOf(checkEntity("list components", a)).map(({ id }) => id));
    case HostOp.Walk: {
      const entities = backend.walk(checkEntity("walk", a), decoder.relationship(b), text === "up" ? "up" : "down");
      if (session.isFlooded) session.noteEntities(entities);
      return JSON.stringify(entities);
    }
    case HostOp.CreditOf:
      return backend.creditOf(a as Entity);
    case HostOp.Hash:
      return runner.withWritesApplied(() => backend.hash());
    case HostOp.Request:
      return JSON.stringify(core.request(...validateWire(REQUEST, parseGuestJson(text), "a request")));
    case HostOp.CountEvents:
    case HostOp.TakeEvents: {
      const reader = runner.readers[a];
      if (!reader) throw malformed("there is no such reader");
      if (op === HostOp.CountEvents) return reader.count();
      const events = reader.takeEntries().map(({ cells, cause }) => {
        const json = JSON.stringify(cells);
        if (cause) session.noteEvent(cause, json.length);
        return json;
      });
      return `[${events}]`;
    }
    case HostOp.Setting: {
      const [name, type] = validateWire(SETTING, parseGuestJson(text), "a setting");
      return JSON.stringify(settingValue(session.mod.manifest, session.settings, name, type));
    }
    case HostOp.StorageGet:
      return session.storage.get(text ?? "");
    case HostOp.StorageKeys:
      return JSON.stringify(session.storage.keys());
    case HostOp.StorageSet:
      session.charge(8 * session.storage.size);
      return void (session.storage = session.storage.with(
        ...validateWire(STORE, parseGuestJson(text), "a key to store"),
      ));
    case HostOp.FindType:
      return types.find(text, a === 1);
    case HostOp.DefineType:
      return types.define(text);
    case HostOp.AttachRoutines:
      return void types.attach(a, text);
    case HostOp.DescribeType:
      return JSON.stringify(types.describe(text ?? ""));
    default:
      throw new EcsError("invalid", `Cannot answer the mod: there is no operation ${op}`);
  }
}

function noteEntity(session: ModSession, entity: number): void {
  const owner = session.core.entities.scopeOf(entity as Entity)?.author;
  if (owner) session.noteHandled(owner, 1, owner.entities);
}

function mirrorOf({ mirrors }: BridgedRunner, index: number): QueryMirror {
  const mirror = mirrors[index];
  if (!mirror) throw malformed("there is no such query");
  return mirror;
}

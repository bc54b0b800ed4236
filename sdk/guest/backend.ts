/** The guest's implementation of the ECS's `Backend` and `ReaderSource`, which forwards each operation to the host. */
import type { Backend, FieldCell, ReaderSource, Schema, ServiceRequest } from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";
import { parseCells } from "./wire_cells.ts";
import { callHost, callHostJson } from "./call_host.ts";
import { HostOp, STATUSES } from "./protocol.ts";
import { clock, modRandom } from "./clock_and_random.ts";
import { encodeCommand, numberOf, schemaById } from "./encode.ts";

/**
 * `extend` builds the extra members of each context, such as `map` and `physics`, from a function that calls a service.
 */
export function createBackend(extend: (request: ServiceRequest) => object): Backend {
  return {
    time: clock.time,
    random: modRandom(),
    extras: extend((service, input) => callHostJson(HostOp.Request, 0, 0, JSON.stringify([service, input]))),
    allocate: () => callHost(HostOp.Allocate),
    allocateMany: (count) => callHostJson(HostOp.AllocateMany, count),
    apply: (command) => callHostJson(HostOp.Apply, 0, 0, JSON.stringify(encodeCommand(command))),
    status: (entity) => STATUSES[callHost<number>(HostOp.Status, entity)],
    read(entity, schema): FieldCell[] | undefined {
      const reply = callHost<string | undefined>(HostOp.Read, entity ?? 0, numberOf(schema));
      return reply === undefined ? undefined : parseCells(reply);
    },
    has: (entity, schema) => callHost(HostOp.Has, entity, numberOf(schema)) === 1,
    componentsOf: (entity) => callHostJson<string[]>(HostOp.ComponentsOf, entity).map(schemaById) as Schema[],
    register: (schema) => void numberOf(schema),
    lookUp: schemaById,
    walk: (entity, relationship, direction) =>
      callHostJson<Entity[]>(HostOp.Walk, entity, numberOf(relationship), direction),
    creditOf: (entity) => callHost(HostOp.CreditOf, entity),
    warn: (message, place) => callHost(HostOp.Warn, 0, message.length, message + (place?.stack ?? "")),
    hash: () => callHost(HostOp.Hash),
  };
}

/** The source for the running routine's event reader at this index. */
export function createReaderSource(index: number): ReaderSource {
  return { count: () => callHost(HostOp.CountEvents, index), take: () => callHostJson(HostOp.TakeEvents, index) };
}

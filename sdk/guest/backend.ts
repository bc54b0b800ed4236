import type { Backend, Cell, ReaderSource, Request, Schema } from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";
import { settleLoops } from "./hoisted_loop.ts";
import { ask, askJson } from "./host.ts";
import { HostOp, STATUSES } from "./protocol.ts";
import { clock, modRandom } from "./round.ts";
import { encodeCommand, numberOf, schemaById } from "./wire.ts";

/** The host's world, as the API sees it from inside the sandbox. */
export function createBackend(extend: (request: Request) => object): Backend {
  return {
    time: clock.time,
    random: modRandom(),
    extras: extend((service, input) => askJson(HostOp.Request, 0, 0, JSON.stringify([service, input]))),
    allocate: () => ask(HostOp.Allocate),
    allocateMany: (count) => askJson(HostOp.AllocateMany, count),
    apply: (command) => askJson(HostOp.Apply, 0, 0, JSON.stringify(encodeCommand(command))),
    status: (entity) => STATUSES[ask<number>(HostOp.Status, entity)],
    read(entity, schema): Cell[] | undefined {
      if (entity) settleLoops();
      return askJson(HostOp.Read, entity ?? 0, numberOf(schema));
    },
    has: (entity, schema) => ask(HostOp.Has, entity, numberOf(schema)) === 1,
    componentsOf: (entity) => askJson<string[]>(HostOp.ComponentsOf, entity).map(schemaById) as Schema[],
    register: (schema) => void numberOf(schema),
    lookUp: schemaById,
    walk: (entity, relationship, direction) =>
      askJson<Entity[]>(HostOp.Walk, entity, numberOf(relationship), direction),
    creditOf: (entity) => ask(HostOp.CreditOf, entity),
    hash: () => ask(HostOp.Hash),
  };
}

/** The running routine's reader with this number. */
export function createReaderSource(index: number): ReaderSource {
  return { count: () => ask(HostOp.CountEvents, index), take: () => askJson(HostOp.TakeEvents, index) };
}

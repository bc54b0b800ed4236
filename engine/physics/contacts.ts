import { type Entity, exists, optional, query, read, write } from "../ecs/mod.ts";
import type { Charge } from "../geometry/collide.ts";
import type { Placed } from "./colliders.ts";
import { Body, CollisionLayers, ContactEnded, Contacts, ContactStarted, Layer } from "./components.ts";
import type { Ledger } from "./ledger.ts";
import type { Payer } from "./payer.ts";
import { type Space, SpatialQueries } from "./spatial_queries.ts";

const ENTITY_FUEL = 100;
const EVENT_FUEL = 300;
/** A list this short is quicker to search than to make a set of. */
const FEW = 8;

/** How one entity's contacts changed. Null stands for terrain. */
interface Change {
  readonly entity: Entity;
  readonly ended: readonly (Entity | null)[];
  readonly started: readonly (Entity | null)[];
}

/** Adds the system that keeps `Contacts` up to date and triggers the contact events. */
export function addContacts(space: Space, ledger: Ledger): void {
  space.world.addSystem({
    name: "physics/contacts",
    stage: "postUpdate",
    after: ["physics/propagate"],
    runIf: exists(Contacts),
    queries: { askers: query(write(Contacts), optional(read(Body)), optional(read(CollisionLayers))) },
    run({ askers, commands }): void {
      const changes: Change[] = [];
      askers.each((contacts, body, layers, entity) =>
        ledger.attempt(entity, (charge) => {
          const before = contacts.entities;
          charge(ENTITY_FUEL + before.length);
          const touched = new SpatialQueries(space, payerFor(space, ledger, entity, charge)).touching(entity);
          const isBlocked = body !== undefined && (body.grounded || body.wall !== 0 || body.ceiling);
          const terrain = ((layers?.filter ?? Layer.all) & Layer.terrain) !== 0 &&
            (isBlocked || touchesTerrain(space, entity, charge));
          const ended: (Entity | null)[] = missingFrom(touched, before);
          const started: (Entity | null)[] = missingFrom(before, touched);
          if (terrain !== contacts.terrain) (terrain ? started : ended).push(null);
          if (ended.length + started.length === 0) return;
          charge(EVENT_FUEL * (ended.length + started.length));
          contacts.entities = touched.sort((a, b) => a - b);
          contacts.terrain = terrain;
          changes.push({ entity, ended, started });
        })
      );
      for (const { entity, ended, started } of changes.sort((a, b) => a.entity - b.entity)) {
        for (const other of ended) commands.trigger(ContactEnded({ other }), entity);
        for (const other of started) commands.trigger(ContactStarted({ other }), entity);
      }
    },
  });
}

/** The asker pays, except to be tested against a more intricate shape than its own: then that shape's author does. */
function payerFor({ colliders }: Space, ledger: Ledger, asker: Entity, charge: Charge): Payer {
  const sizeOf = (entity: Entity): number => colliders.get(entity, charge)?.shape.data.length ?? 0;
  return {
    attempt: (other, work) =>
      other !== null && sizeOf(other) > sizeOf(asker) ? ledger.attempt(other, work) : work(charge),
  };
}

function touchesTerrain({ colliders, terrain }: Space, entity: Entity, charge: Charge): boolean {
  const placed = colliders.get(entity, charge);
  if (!placed || !terrain.isNear(placed.bounds, charge)) return false;
  const start = colliders.startOf(placed, charge);
  return start !== null && (fillsBounds(placed) || terrain.touches(start, placed.path.dx, placed.path.dy, charge));
}

/** A still, upright rectangle, such as a pad on the floor, touches whatever its bounds do. */
function fillsBounds({ shape, path }: Placed): boolean {
  return shape.kind === "rectangle" && shape.offsetX === 0 && shape.offsetY === 0 &&
    path.rotation === 0 && path.turn === 0 && path.dx === 0 && path.dy === 0;
}

function missingFrom(list: readonly Entity[], entities: readonly Entity[]): Entity[] {
  if (entities.length === 0) return [];
  if (list.length <= FEW) return entities.filter((entity) => !list.includes(entity));
  const listed = new Set(list);
  return entities.filter((entity) => !listed.has(entity));
}

/** The system that detects contacts: it updates `Contacts`, and triggers `ContactStarted` and `ContactEnded`. */
import { type Entity, exists, optional, query, read, write } from "../ecs/mod.ts";
import type { ChargeFuel } from "../geometry/collide.ts";
import type { ColliderDetails } from "./collider_index.ts";
import { Body, CollisionLayers, ContactEnded, Contacts, ContactStarted, Layer } from "./components.ts";
import type { PhysicsBudget } from "./budget.ts";
import { QueryPayer } from "./query_payer.ts";
import { type PhysicsSpace, SpatialQueries } from "./spatial_queries.ts";

const ENTITY_FUEL = 300;
/** Charged for each contact that an entity had in the last tick, for finding out whether it has ended. */
const KNOWN_CONTACT_FUEL = 10;
const EVENT_FUEL = 300;
/** A list this short is quicker to search than to make a set of. */
const MAX_LINEAR_SEARCH = 8;

/** How one entity's contacts changed. Null stands for terrain. */
interface ContactChange {
  readonly entity: Entity;
  readonly ended: readonly (Entity | null)[];
  readonly started: readonly (Entity | null)[];
}

/** Adds the `physics/contacts` system. */
export function addContacts(space: PhysicsSpace, budget: PhysicsBudget): void {
  space.world.addSystem({
    name: "physics/contacts",
    stage: "postUpdate",
    after: ["physics/propagate"],
    runIf: exists(Contacts),
    queries: { subjects: query(write(Contacts), optional(read(Body)), optional(read(CollisionLayers))) },
    run({ subjects, commands }): void {
      const changes: ContactChange[] = [];
      subjects.each((contacts, body, layers, entity) =>
        budget.attempt(entity, (charge) => {
          const before = contacts.entities;
          charge(ENTITY_FUEL + KNOWN_CONTACT_FUEL * before.length);
          const payer = new QueryPayer(budget, budget.authorOf(entity), charge);
          const touched = new SpatialQueries(space, payer).touching(entity);
          const isBlocked = body !== undefined && (body.grounded || body.wall !== 0 || body.ceiling);
          const terrain = ((layers?.filter ?? Layer.all) & Layer.terrain) !== 0 &&
            (isBlocked || touchesTerrain(space, entity, charge));
          const ended: (Entity | null)[] = missingFrom(touched, before);
          const newlyTouched = missingFrom(before, touched);
          const started: (Entity | null)[] = [...newlyTouched];
          if (terrain !== contacts.terrain) (terrain ? started : ended).push(null);
          if (ended.length + started.length === 0) return;
          // The other entity of an ended contact may be despawned, so only started ones are shared with its owner.
          charge(EVENT_FUEL * (ended.length + started.length - newlyTouched.length));
          budget.unpaid.addRows(newlyTouched, newlyTouched.length, EVENT_FUEL);
          payer.chargeUnpaid();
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

function touchesTerrain({ colliders, terrain }: PhysicsSpace, entity: Entity, charge: ChargeFuel): boolean {
  const details = colliders.get(entity, charge);
  if (!details || !terrain.isNear(details.bounds, charge)) return false;
  const start = colliders.startShape(details, charge);
  return start !== null && (fillsBounds(details) || terrain.touches(start, details.path.dx, details.path.dy, charge));
}

/**
 * Whether a collider is identical to its bounds, so that no exact test is needed. That is so for a stationary,
 * axis-aligned rectangle with no offset, such as a pad on the floor.
 */
function fillsBounds({ shape, path }: ColliderDetails): boolean {
  return shape.kind === "rectangle" && shape.offsetX === 0 && shape.offsetY === 0 &&
    path.rotation === 0 && path.turn === 0 && path.dx === 0 && path.dy === 0;
}

/** The members of `entities` that are not in `list`. */
function missingFrom(list: readonly Entity[], entities: readonly Entity[]): Entity[] {
  if (entities.length === 0) return [];
  if (list.length <= MAX_LINEAR_SEARCH) return entities.filter((entity) => !list.includes(entity));
  const listed = new Set(list);
  return entities.filter((entity) => !listed.has(entity));
}

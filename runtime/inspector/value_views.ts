/** Converts an entity's components, or the world's resources, into the field values that the inspector shows. */
import type { FieldCell, Schema, TypeInfo } from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";
import type { EntityView, FieldView, ValuesView } from "../../engine/protocol/inspector.ts";
import type { FieldValue } from "../../engine/protocol/inspector_requests.ts";
import { type InspectedWorld, typeView } from "./inspected_world.ts";

/** Limits on one report. `characters` and `items` apply to each field. */
const REPORT_LIMITS = { types: 48, characters: 400, items: 48, ancestors: 8 };

/** An entity's components, its origin and its place in the hierarchy. */
export function entityView(inspected: InspectedWorld, entity: Entity): EntityView {
  const alive = inspected.world.isAlive(entity);
  const ancestors = inspected.ancestorsOf(entity).slice(0, REPORT_LIMITS.ancestors).reverse();
  const values = valuesView(inspected, entity, inspected.typesOf(entity), [entity, ...ancestors]);
  return {
    ...values,
    entity,
    alive,
    credit: alive ? inspected.world.creditOf(entity) : "",
    spawnedBy: alive ? inspected.core.entities.scopeOf(entity)!.routine : "",
    disabledBy: inspected.disablingTypesOf(entity).map(({ schema }) => schema.name),
    ancestors,
  };
}

/** The resources whose name or mod contains the search text. */
export function resourcesView(inspected: InspectedWorld, search: string): ValuesView {
  const { resourceHolder } = inspected.core;
  const wanted = search.trim().toLowerCase();
  const infos = inspected.typesOf(resourceHolder).filter(({ schema, author }) =>
    schema.kind === "resource" && `${schema.name} ${author.name}`.toLowerCase().includes(wanted)
  );
  return valuesView(inspected, resourceHolder, infos, []);
}

/** Describes a type's fields with the given stored values. Long strings and lists are truncated. */
export function fieldViews({ names, fields }: Schema, cells: readonly FieldCell[]): FieldView[] {
  return fields.map(({ kind, item, options, decode }, index) => {
    const whole = (decode ? decode(cells[index]) : cells[index]) as FieldValue;
    const budget = { items: REPORT_LIMITS.items, characters: REPORT_LIMITS.characters, overrun: false };
    const value = truncate(whole, budget) as FieldValue;
    const length = budget.overrun ? (whole as string).length : undefined;
    return { name: names[index], kind, item: item?.kind, options, value, length };
  });
}

function valuesView(
  inspected: InspectedWorld,
  entity: Entity,
  infos: readonly TypeInfo[],
  named: readonly Entity[],
): ValuesView {
  const { storage, changeHistory } = inspected.core;
  const values = infos.slice(0, REPORT_LIMITS.types).map((info) => ({
    ...typeView(info),
    locked: info.schema.managed === true,
    ...changeHistory.ticksOf(entity, info),
    fields: fieldViews(info.schema, storage.read(entity, info)!),
  }));
  const mentioned = values.flatMap(({ fields }) => fields)
    .flatMap(({ kind, item, value }) => (item ?? kind) === "entity" ? value ?? [] : []) as Entity[];
  const living = [...named, ...mentioned].filter((it) => inspected.world.isAlive(it));
  const labels = Object.fromEntries(living.map((it) => [it, inspected.labelOf(it)]));
  return { values, omitted: infos.length - values.length, labels, recordedFrom: changeHistory.firstTick };
}

function truncate(value: unknown, budget: { items: number; characters: number; overrun: boolean }): unknown {
  if (typeof value === "string") {
    const kept = value.slice(0, budget.characters);
    budget.characters -= kept.length;
    budget.overrun ||= kept.length < value.length;
    return kept;
  }
  if (!Array.isArray(value)) return value;
  const kept: unknown[] = [];
  while (kept.length < value.length && budget.items-- > 0) kept.push(truncate(value[kept.length], budget));
  budget.overrun ||= kept.length < value.length;
  return kept;
}

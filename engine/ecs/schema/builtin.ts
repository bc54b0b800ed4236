/**
 * The built-in components that hide an entity from queries: `Disabled`, and the markers of the world's own entities.
 */
import type { ComponentType } from "./component.ts";
import { field } from "./field.ts";
import { createSchema, createType, type Fields, type NoFields, type Schema } from "./schema.ts";

function hiddenMarkerSchema(id: string, name: string, managed: boolean, fields: Fields = {}): Schema<"component"> {
  return Object.assign(createSchema("component", { id, name, fields, disabling: true }), {
    managed,
    immutable: managed,
  });
}

/**
 * Hides its entity, but not the entity's children, from every query that does not name `Disabled`.
 *
 * @example
 * ```ts
 * commands.entity(entity).insert(Disabled());
 * yield seconds(2);
 * commands.entity(entity).tryRemove(Disabled);
 * ```
 */
export const Disabled: ComponentType<NoFields, true> = /* @__PURE__ */ createType(
  /* @__PURE__ */ hiddenMarkerSchema("01KCY0ECS00000000000D15AB1", "Disabled", false),
);

/** Marks the one entity whose components are the world's resources. */
export const RESOURCE_HOLDER: Schema = /* @__PURE__ */ hiddenMarkerSchema(
  "01KCY0ECS00000000000RE5RC5",
  "Resources",
  true,
);

/** Marks an entity that is an observer. */
export const OBSERVER: Schema = /* @__PURE__ */ hiddenMarkerSchema("01KCY0ECS000000000000B5RVR", "Observer", true);

/** Marks an entity that is a one-shot system. */
export const ONE_SHOT: Schema = /* @__PURE__ */ hiddenMarkerSchema("01KCY0ECS000000000000NE5HT", "OneShotSystem", true);

/**
 * Marks an entity that is a coroutine. `wakeAt` is the tick on which it resumes, or -1 while it waits for an event.
 * `order` sorts the coroutines that resume on the same tick.
 */
export const COROUTINE: Schema = /* @__PURE__ */ hiddenMarkerSchema("01KCY0ECS00000000000C0RTNE", "Coroutine", true, {
  wakeAt: /* @__PURE__ */ field.f64(-1),
  order: /* @__PURE__ */ field.f64(),
});

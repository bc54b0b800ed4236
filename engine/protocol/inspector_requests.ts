/** The requests that the host's inspector sends to the server, as schemas that validate them. */
import * as v from "valibot";

/** The speeds at which a round can be played, as fractions of normal speed. */
export const SPEEDS = [0.1, 0.25, 0.5, 1] as const;
/** The most rows of the entity tree in one report. */
export const MAX_ROWS = 120;
/** The most characters in a search. */
export const MAX_SEARCH = 64;

const wholeNumber = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const entity = v.pipe(wholeNumber, v.minValue(1));
const coordinate = v.pipe(v.number(), v.minValue(-1e9), v.maxValue(1e9));
const type = v.pipe(v.string(), v.length(26));
const search = v.pipe(v.string(), v.maxLength(MAX_SEARCH));

const scalar = v.union([v.pipe(v.number(), v.finite()), v.string(), v.boolean(), v.null()]);
/** Limits only a value's shape: lists nest at most 2 deep. The world checks the value against its field's type. */
export const FieldValueSchema = v.union([scalar, v.array(v.union([scalar, v.array(scalar)]))]);

const EditSchema = v.variant("kind", [
  v.strictObject({
    kind: v.literal("set"),
    entity: v.nullable(entity),
    type,
    fields: v.record(v.string(), FieldValueSchema),
  }),
  v.strictObject({ kind: v.literal("remove"), entity, type }),
  v.strictObject({ kind: v.literal("despawn"), entity }),
]);

const PanelSchema = v.variant("name", [
  v.strictObject({
    name: v.literal("entities"),
    search,
    first: wholeNumber,
    count: v.pipe(wholeNumber, v.maxValue(MAX_ROWS)),
  }),
  v.strictObject({ name: v.literal("resources"), search }),
  v.strictObject({ name: v.literal("types"), type: v.nullable(type) }),
  v.strictObject({ name: v.literal("log") }),
  v.strictObject({ name: v.literal("usage") }),
]);

/** Every request that the inspector can make. `look` opens the inspector, and the others are ignored until then. */
export const InspectorRequestSchema = v.variant("do", [
  v.strictObject({ do: v.literal("look"), panel: PanelSchema, outlines: v.boolean() }),
  v.strictObject({ do: v.literal("close") }),
  v.strictObject({ do: v.literal("select"), entity: v.nullable(entity) }),
  // Selects the entity at a point of the map. Picking the same point again selects the next entity there.
  v.strictObject({ do: v.literal("pick"), x: coordinate, y: coordinate }),
  v.strictObject({ do: v.literal("fold"), row: v.pipe(v.string(), v.maxLength(100)), open: v.boolean() }),
  v.strictObject({ do: v.literal("edit"), edit: EditSchema }),
  v.strictObject({ do: v.literal("hold"), held: v.boolean() }),
  v.strictObject({ do: v.literal("speed"), speed: v.picklist(SPEEDS) }),
  v.strictObject({ do: v.literal("step"), by: v.picklist([-1, 1]) }),
  v.strictObject({ do: v.literal("seek"), tick: wholeNumber }),
  v.strictObject({ do: v.literal("retry") }),
  v.strictObject({ do: v.literal("clearLog") }),
]);

/** A request from the inspector to its room. */
export type InspectorRequest = v.InferOutput<typeof InspectorRequestSchema>;
/** The visible panel. The server computes and sends the data of this panel only. */
export type Panel = v.InferOutput<typeof PanelSchema>;
/** The value of one field. */
export type FieldValue = v.InferOutput<typeof FieldValueSchema>;

import * as v from "valibot";

/** The speeds that a round can be played at, as shares of the usual. */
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
/** The world checks a value against its field. This only bounds its shape: lists nest at most 2 deep. */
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

/** All that a host's inspector can ask. `look` opens it, and the rest are ignored until then. */
export const InspectorRequestSchema = v.variant("do", [
  v.strictObject({ do: v.literal("look"), panel: PanelSchema, outlines: v.boolean() }),
  v.strictObject({ do: v.literal("close") }),
  v.strictObject({ do: v.literal("select"), entity: v.nullable(entity) }),
  // A point of the map. Picking it again moves on to the next entity that is there.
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

/** What an inspector asks of its room. */
export type InspectorRequest = v.InferOutput<typeof InspectorRequestSchema>;
/** The panel that is on show, and so the only one that is worked out and sent. */
export type Panel = v.InferOutput<typeof PanelSchema>;
/** The value of one field. */
export type FieldValue = v.InferOutput<typeof FieldValueSchema>;

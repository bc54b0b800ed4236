/** The small schemas that the schemas of a scenario and of its `expect` share. */
import * as v from "valibot";
import { valuesByName } from "../../engine/text/mod.ts";

/** A tick, a seat or a number of things. */
export const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

/** An id or a path. */
export const name = v.pipe(v.string(), v.nonEmpty());

/** Adds the description that an editor shows for a key. */
export function described<S extends v.GenericSchema>(text: string, schema: S): S {
  return v.pipe(schema, v.description(text)) as unknown as S;
}

/** Makes a schema reject arrays, which valibot would accept as objects with their indices as keys. */
export function notAList<S extends v.GenericSchema>(schema: S): S {
  const guard = v.custom((input) => !Array.isArray(input), "must be an object");
  return v.pipe(guard, schema as v.GenericSchema) as unknown as S;
}

/** An object with any keys. */
export function keyed<T>(value: v.GenericSchema<T>): v.GenericSchema<Record<string, T>> {
  return notAList(v.record(v.string(), value));
}

/** Stored values by mod id, and then by key. */
export const storage = keyed(valuesByName(v.unknown()));

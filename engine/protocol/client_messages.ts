/** The messages that a client sends to the server, as schemas that validate them. */
import * as v from "valibot";
import { BUTTONS } from "./buttons.ts";
import { InspectorRequestSchema } from "./inspector_requests.ts";
import { COLOR_COUNT, MAX_LOCAL_PLAYERS, MAX_NAME_LENGTH, SKILLS, SPECIES_COUNT } from "./room.ts";

function below(limit: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(limit - 1));
}

/** An index among the client's own players. A client thus has no way to refer to another client's player. */
const slot = below(MAX_LOCAL_PLAYERS);
const serial = below(Number.MAX_SAFE_INTEGER);

/** Any of a player's name, colour and species. A field that is left out stays as it is, or is chosen by the room. */
export const LookSchema = v.partial(v.strictObject({
  name: v.pipe(v.string(), v.maxLength(MAX_NAME_LENGTH)),
  color: below(COLOR_COUNT),
  species: below(SPECIES_COUNT),
}));

/** Every message that a server accepts. */
export const ClientMessageSchema = v.variant("type", [
  v.strictObject({
    type: v.literal("buttons"),
    slot,
    mask: below(1 << BUTTONS.length),
    tick: v.optional(serial),
    sequence: v.optional(serial),
  }),
  // `at` is the time on the sender's clock. The server returns it in the pong.
  v.strictObject({ type: v.literal("ping"), at: v.pipe(v.number(), v.finite()) }),
  // A press of a mod's on-screen button. The simulation checks that the player can see that button.
  v.strictObject({ type: v.literal("press"), slot, widget: serial }),
  // A player who joins during a round may have to wait for the next one.
  v.strictObject({ type: v.literal("join"), slot, look: LookSchema }),
  v.strictObject({ type: v.literal("restyle"), slot, look: LookSchema }),
  v.strictObject({ type: v.literal("leave"), slot }),
  v.strictObject({ type: v.literal("addBot") }),
  v.strictObject({ type: v.literal("setBot"), player: serial, skill: v.picklist(SKILLS) }),
  v.strictObject({ type: v.literal("removeBot"), player: serial }),
  v.strictObject({ type: v.literal("setMap"), map: v.string() }),
  // `after` is the number of the round that the sender sees, or 0 in the lobby. So if two people both ask to start,
  // only one new round begins.
  v.strictObject({ type: v.literal("start"), after: serial }),
  // Says that the client has drawn the round's map. The countdown waits a moment for this, so that a slow device does
  // not miss it.
  v.strictObject({ type: v.literal("ready"), round: serial }),
  v.strictObject({ type: v.literal("lobby") }),
  // Only from the host.
  v.strictObject({ type: v.literal("inspect"), request: InspectorRequestSchema }),
  v.strictObject({ type: v.literal("pause"), paused: v.boolean() }),
  // Only from the host.
  v.strictObject({ type: v.literal("kick"), client: serial }),
]);

/** A message from a client to the server. */
export type ClientMessage = v.InferOutput<typeof ClientMessageSchema>;

/** A fast-check generator of valid client messages. */
import * as fc from "fast-check";
import { type ClientMessage, SKILLS } from "../../engine/protocol/mod.ts";

const slot = fc.nat(3);
/** Small numbers are the likeliest to name something. */
const serial = fc.oneof({ arbitrary: fc.nat(3), weight: 4 }, fc.nat(60), fc.constant(Number.MAX_SAFE_INTEGER - 1));
const name = fc.string({ unit: fc.nat(0xffff).map((code) => String.fromCharCode(code)), maxLength: 14 });
const look = fc.record({ name, color: fc.nat(7), species: fc.nat(3) }, { requiredKeys: [], noNullPrototype: true });

const FIELDS = {
  buttons: { slot, mask: fc.nat(127), tick: serial, sequence: serial },
  ping: { at: fc.double({ noNaN: true, noDefaultInfinity: true, min: 1 }) },
  press: { slot, widget: serial },
  join: { slot, look },
  restyle: { slot, look },
  leave: { slot },
  addBot: {},
  setBot: { player: serial, skill: fc.constantFrom(...SKILLS) },
  removeBot: { player: serial },
  setMap: { map: fc.oneof(fc.constantFrom("coral-court", "__proto__"), fc.string()) },
  start: { after: fc.constantFrom(0, 0, 1, 2, 3, 4) },
  ready: { round: serial },
  lobby: {},
  pause: { paused: fc.boolean() },
  kick: { client: serial },
};

/** Any valid message of a player's. Joining is the commonest, since most others do nothing before it. */
export const clientMessages = fc.oneof(
  ...Object.entries(FIELDS).map(([type, fields]) => ({
    arbitrary: fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true }),
    weight: type === "join" || type === "start" ? 3 : 1,
  })),
) as fc.Arbitrary<ClientMessage>;

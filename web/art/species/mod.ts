/** The list of fish species, each of which has its art in a file of this folder. */
import type { Species } from "./anatomy.ts";
import { angler } from "./angler.ts";
import { hammerhead } from "./hammerhead.ts";
import { puffer } from "./puffer.ts";
import { snapper } from "./snapper.ts";

export { type Face, FACES, type Species } from "./anatomy.ts";

/** The kinds of fish that players choose from. They differ only in looks. */
export const SPECIES: readonly Species[] = [snapper, puffer, angler, hammerhead];

/** The component that marks the galleon, which other mods can import from `mod:galleon`. */
import { defineComponent } from "@rockpool/sdk";

/** Marks the ship, whose `Lifetime` is the time that it takes to cross the map at its `Velocity`. */
export const Galleon = defineComponent({ id: "01MA8HYVXS9F98P1T1CKNQZNBD", name: "Galleon" });

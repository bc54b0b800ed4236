/** Tests the mod manager's status labels and search. */
import assert from "node:assert/strict";
import { Library } from "../../../runtime/library/mod.ts";
import { matchesSearch, modStatus } from "../../../web/mods/mod_status.ts";
import { listing } from "../../runtime/library/fixtures.ts";

const galleon = listing(new Library(), "galleon");

Deno.test("a mod's status combines its listing, its dry run and its state in the round", () => {
  const live = (state: "running" | "stopped", reason?: string) => ({ id: "galleon", state, reason });
  const off = { ...galleon, enabled: false };
  const states = [
    modStatus(galleon, undefined, live("running")),
    modStatus(galleon, undefined, undefined),
    modStatus(off, undefined, live("running")),
    modStatus(off, undefined, live("stopped", "It sank.")),
    modStatus(galleon, undefined, live("stopped", "It sank.")),
    modStatus(off, { weapons: [], problem: "It leaks." }, undefined),
  ];
  assert.deepEqual(states.map(({ label, reason }) => [label, reason].join(" ").trim()), [
    "On",
    "On next round",
    "Off next round",
    "Off",
    "Stopped It sank.",
    "Cannot load It leaks.",
  ]);
});

Deno.test("a search takes words in any order, case or accent, and looks at weapons too", () => {
  const dryRun = { weapons: [{ title: "Épave", icon: "" }], problem: null };
  const found = ["", " SHIP  ghost ", "epave", "ghost train", ".*"].map((search) =>
    matchesSearch(search, galleon, dryRun)
  );
  assert.deepEqual(found, [true, true, true, false, false]);
});

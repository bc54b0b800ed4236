/** The mod manager's searchable list of mods, with a switch that enables each one. */
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { ModListing } from "../../engine/protocol/library.ts";
import { chooseFiles, Icon } from "../ui/mod.ts";
import { ModDetails } from "./mod_details.tsx";
import { ModImage } from "./mod_image.tsx";
import type { ModManager } from "./mod_manager.ts";
import { matchesSearch, type ModStatus, modStatus } from "./mod_status.ts";

/** Wide and tall enough for the details to stand beside the list. mods.css has the same query. */
const TWO_PANES = "(min-width: 761px) and (min-height: 561px)";

/** The chosen mod's details appear beside the list, or under its row on a small screen. */
export function ModList({ manager }: { manager: ModManager }): VNode {
  const [search, setSearch] = useState("");
  const twoPanes = useMedia(TWO_PANES);
  const list = useRef<HTMLUListElement>(null);
  const dryRuns = manager.dryRuns.value;
  const shown = manager.mods.value.filter((mod) => matchesSearch(search, mod, dryRuns.get(mod.id))).sort(inListOrder);
  const wanted = manager.chosen.value;
  const chosen = shown.find(({ id }) => id === wanted) ?? (twoPanes ? shown[0] : undefined);
  const state = (mod: ModListing): ModStatus =>
    modStatus(mod, dryRuns.get(mod.id), manager.reply.value!.states.find(({ id }) => id === mod.id));
  const details = chosen && <ModDetails key={chosen.id} manager={manager} mod={chosen} state={state(chosen)} />;
  useEffect(() => {
    // A mod that was just installed, or reached from another's details, must not be hidden by the search.
    if (wanted !== null && !shown.some(({ id }) => id === wanted)) setSearch("");
    if (wanted !== null) list.current?.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
  }, [wanted]);

  return (
    <div class="mod-panes">
      <section class="panel mod-list">
        <header>
          <h2>Mods</h2>
          <input
            type="text"
            role="searchbox"
            aria-label="Search mods"
            placeholder="Search"
            spellcheck={false}
            value={search}
            onInput={({ currentTarget }) => setSearch(currentTarget.value)}
          />
          <InstallButton manager={manager} />
        </header>
        <ul ref={list} aria-label="Mods">
          {shown.map((mod) => (
            <li key={mod.id}>
              <ModRow {...{ manager, mod, twoPanes }} state={state(mod)} chosen={mod === chosen} />
              {!twoPanes && mod === chosen && details}
            </li>
          ))}
          {shown.length === 0 && <li class="quiet">No mod matches “{search}”.</li>}
        </ul>
      </section>
      {twoPanes && <div class="panel mod-side">{details}</div>}
    </div>
  );
}

interface RowProps {
  manager: ModManager;
  mod: ModListing;
  state: ModStatus;
  chosen: boolean;
  twoPanes: boolean;
}

function ModRow({ manager, mod, state, chosen, twoPanes }: RowProps): VNode {
  const choose = (): void => void (manager.chosen.value = mod.id);
  function open({ detail: clicks }: MouseEvent): void {
    manager.chosen.value = chosen && !twoPanes ? null : mod.id;
    // Tab would focus, and so choose, every later mod before it reached the details. Enter goes straight there.
    if (twoPanes && chosen && clicks === 0) {
      document.querySelector<HTMLElement>(".mod-side :is(input, button)")?.focus();
    }
  }
  function toggle(): void {
    if (twoPanes) choose();
    if (mod.enabled) manager.disable(mod);
    else manager.enable(mod);
  }
  return (
    <div class={chosen ? "mod-row chosen" : "mod-row"} data-tone={state.tone} onFocusIn={twoPanes ? choose : undefined}>
      <button
        type="button"
        class="mod-summary"
        aria-label={`${mod.name}: ${state.label}`}
        aria-expanded={chosen}
        onClick={open}
      >
        <ModImage image={mod.icon ?? manager.dryRuns.value.get(mod.id)?.weapons[0]?.icon} revision={mod.revision} />
        <span class="mod-name">
          <b>
            <bdi>{mod.name}</bdi>
          </b>{" "}
          <small>{mod.version}</small>
        </span>
        <span class="mod-blurb">{mod.description}</span>
        <span class="badge">{state.label}</span>
      </button>
      <button
        type="button"
        role="switch"
        class="bare"
        aria-label={mod.name}
        aria-checked={mod.enabled}
        aria-disabled={mod.pinned}
        onClick={toggle}
      >
        <i />
      </button>
    </div>
  );
}

function InstallButton({ manager }: { manager: ModManager }): VNode {
  const pick = (): void => chooseFiles({ accept: ".zip,.json", multiple: true }, (files) => manager.install(files));
  return (
    <button type="button" class="small" title="Or drop a zip anywhere on the page" onClick={pick}>
      <Icon name="plus" /> Install zip
    </button>
  );
}

/** Sorts added mods before bundled ones, and then by name. Enabling a mod does not move it. */
function inListOrder(a: ModListing, b: ModListing): number {
  return Number(a.origin === "bundled") - Number(b.origin === "bundled") || a.name.localeCompare(b.name);
}

function useMedia(query: string): boolean {
  const [matching, setMatching] = useState(matchMedia(query).matches);
  useEffect(() => {
    const media = matchMedia(query);
    const update = (): void => setMatching(media.matches);
    media.addEventListener("change", update);
    return () => media.removeEventListener("change", update);
  }, [query]);
  return matching;
}

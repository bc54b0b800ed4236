/** The mod manager's details of one mod: description, problems, weapons, dependencies and settings. */
import type { VNode } from "preact";
import type { ModListing, RelationView } from "../../engine/protocol/library.ts";
import { Icon } from "../ui/mod.ts";
import { ModImage } from "./mod_image.tsx";
import type { ModManager } from "./mod_manager.ts";
import type { ModStatus } from "./mod_status.ts";
import { SettingsForm } from "./settings_form.tsx";

const ORIGINS = { bundled: "Comes with Rockpool", installed: "Installed", folder: "From --mods", missing: "" };
const RELATIONS = { needs: "Needs", optional: "Can use", conflicts: "Conflicts with" };

export function ModDetails({ manager, mod, state }: { manager: ModManager; mod: ModListing; state: ModStatus }): VNode {
  const weapons = manager.dryRuns.value.get(mod.id)?.weapons ?? [];
  const facts = [mod.version && `Version ${mod.version}`, mod.id, mod.license, ORIGINS[mod.origin]].filter(Boolean);
  const fixable = mod.enabled && mod.plan.obstacles.length === 0 && (mod.outOfRange || mod.plan.needs.length > 0);
  return (
    <section class="mod-details" aria-label={`About ${mod.name}`}>
      <header>
        <ModImage image={mod.icon ?? weapons[0]?.icon} revision={mod.revision} />
        <h3>
          <bdi>{mod.name}</bdi>
        </h3>
        <p class="quiet">
          {mod.authors.length > 0 && (
            <>
              By <bdi>{mod.authors.join(", ")}</bdi>
              <br />
            </>
          )}
          {facts.join(" · ")}
        </p>
      </header>
      {mod.description && <p class="prose">{mod.description}</p>}
      {state.reason && (
        <div class="mod-problems">
          <span>{state.reason}</span>
          {fixable && <button type="button" class="small" onClick={() => manager.enable(mod)}>Enable again</button>}
        </div>
      )}
      {weapons.length > 0 && (
        <div class="mod-fact">
          <h4>Weapons</h4>
          <ul class="mod-chips">
            {weapons.map(({ title, icon }, index) => (
              <li key={index}>
                <ModImage image={icon} revision={mod.revision} /> <bdi>{title}</bdi>
              </li>
            ))}
          </ul>
        </div>
      )}
      {[...Map.groupBy(mod.relations, ({ kind }) => kind)].map(([kind, relations]) => (
        <div key={kind} class="mod-fact">
          <h4>{RELATIONS[kind]}</h4>
          <ul class="mod-chips">
            {relations.map((relation) => <Relation key={relation.id} manager={manager} relation={relation} />)}
          </ul>
        </div>
      ))}
      {mod.settings.length > 0 && <SettingsForm manager={manager} mod={mod} />}
      {mod.origin === "installed" && (
        <button
          type="button"
          class="small danger"
          onClick={() => manager.prompt.value = { kind: "remove", mod }}
        >
          <Icon name="cross" /> Remove
        </button>
      )}
    </section>
  );
}

function Relation(
  { manager, relation: { kind, id, range, found } }: { manager: ModManager; relation: RelationView },
): VNode {
  const other = manager.mod(id);
  const met = Boolean(found?.fits && other?.enabled);
  const bad = kind === "conflicts" ? met : kind === "needs" && !found?.fits;
  const note = !found ? "not installed" : !found.fits ? `you have ${found.version}` : met ? "on" : "off";
  return (
    <li class={bad ? "bad" : undefined}>
      <ModImage image={other?.icon} revision={other?.revision ?? ""} />
      <bdi>{manager.nameOf(id)}</bdi>
      <small>{range !== "*" && `${range} · `}{note}</small>
    </li>
  );
}

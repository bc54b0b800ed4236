/** The mod manager's state, and its HTTP requests to the server's library. */
import { batch, computed, signal } from "@preact/signals";
import {
  type InstallOutcome,
  type LibraryChange,
  type LibraryReply,
  MAX_ZIP_BYTES,
  type ModDryRun,
  type ModListing,
  type PackListing,
  remainingWarnings,
} from "../../engine/protocol/library.ts";
import { errorMessageOf } from "../session/mod.ts";
import { saveFile } from "../ui/mod.ts";
import type { ManagerScreenProps } from "./lazy_manager_screen.tsx";

/** A dialog that is open over the manager. */
export type ManagerPrompt =
  | { readonly kind: "enable" | "disable" | "remove"; readonly mod: ModListing }
  | { readonly kind: "newPack" | "editPack" | "deletePack" }
  | {
    readonly kind: "installed";
    readonly outcome: Omit<InstallOutcome, "obstacles">;
    readonly failures: readonly string[];
  };

/** Requests are queued and sent one at a time, so that the server applies them in the order in which they were made. */
export class ModManager {
  readonly reply = signal<LibraryReply | null>(null);
  readonly dryRuns = signal<ReadonlyMap<string, ModDryRun>>(new Map());
  readonly status = signal<{ readonly text: string; readonly failed?: boolean }>({ text: "" });
  readonly prompt = signal<ManagerPrompt | null>(null);
  readonly chosen = signal<string | null>(null);
  readonly mods = computed(() => this.reply.value?.view.mods ?? []);
  readonly pack = computed<PackListing | undefined>(() => {
    const view = this.reply.value?.view;
    return view?.packs.find(({ id }) => id === view.pack);
  });

  readonly #request: ManagerScreenProps["request"];
  #queue: Promise<unknown> = Promise.resolve();
  #lastChange: LibraryChange | undefined;

  constructor(request: ManagerScreenProps["request"]) {
    this.#request = request;
  }

  mod(id: string): ModListing | undefined {
    return this.mods.value.find((mod) => mod.id === id);
  }

  nameOf(id: string): string {
    return this.mod(id)?.name ?? id;
  }

  /** Resolves once every queued request has finished. */
  async idle(): Promise<void> {
    await this.#queue;
  }

  async refresh(): Promise<void> {
    await this.#enqueue(async () => this.reply.value = await (await this.#fetch("view")).json());
    await this.#fetchDryRuns();
  }

  /** Sends a change. Resolves to an error message if it failed. */
  change(change: LibraryChange): Promise<string | undefined> {
    this.#lastChange = change;
    return this.#enqueue(async () => {
      // Skip a value that a newer one has replaced: a dragged slider makes changes faster than the server saves.
      if (change !== this.#lastChange && isSameSetting(change, this.#lastChange)) return;
      const headers = { "Content-Type": "application/json" };
      const response = await this.#fetch("change", { method: "POST", headers, body: JSON.stringify(change) });
      const reply: LibraryReply = await response.json();
      batch(() => {
        this.reply.value = reply;
        if (reply.notes.length > 0 || this.status.value.failed) this.status.value = { text: reply.notes.join(" ") };
      });
      if (change.type === "remove") void this.#fetchDryRuns();
    });
  }

  /** Enables a mod, but asks first if that would change another. */
  enable(mod: ModListing): void {
    const { needs, conflicts, obstacles } = mod.plan;
    if (needs.length + conflicts.length + obstacles.length > 0) this.prompt.value = { kind: "enable", mod };
    else void this.change({ type: "enable", mod: mod.id, displace: false });
  }

  /** Disables a mod, but asks first if others need it. */
  disable(mod: ModListing): void {
    if (mod.dependants.length > 0 && !mod.pinned) this.prompt.value = { kind: "disable", mod };
    else void this.change({ type: "disable", mod: mod.id });
  }

  async install(files: readonly File[]): Promise<void> {
    const outcomes: InstallOutcome[] = [];
    const failures: string[] = [];
    for (const file of files) {
      const failure = await this.#enqueue(async () => {
        this.status.value = { text: `Installing ${file.name}…` };
        const path = `install?name=${encodeURIComponent(file.name.toWellFormed())}`;
        const response = await this.#fetch(path, { method: "POST", body: await readUpload(file) });
        const reply: LibraryReply = await response.json();
        this.reply.value = reply;
        outcomes.push(reply.installed!);
      });
      if (failure) failures.push(failure);
    }
    const outcome = {
      mods: [...new Set(outcomes.flatMap(({ mods }) => mods))],
      pack: outcomes.findLast(({ pack }) => pack !== null)?.pack ?? null,
      notes: outcomes.flatMap(({ notes }) => notes),
      warnings: remainingWarnings(outcomes, this.mods.value),
    };
    batch(() => {
      this.status.value = { text: "" };
      this.chosen.value = outcome.mods[0] ?? this.chosen.value;
      this.prompt.value = { kind: "installed", outcome, failures };
    });
    await this.#fetchDryRuns();
  }

  /** Downloads the active pack and its mods as a zip. */
  async exportPack(): Promise<void> {
    await this.#enqueue(async () => {
      const { id } = this.pack.value!;
      const zip = await (await this.#fetch(`export/${encodeURIComponent(id)}`)).blob();
      saveFile(new File([zip], `${id}.zip`));
      this.status.value = { text: `Saved ${id}.zip. A friend installs it by dropping it on their game.` };
    });
  }

  /** This bypasses the queue because it is slow: the server loads every mod. The list is shown without it meanwhile. */
  async #fetchDryRuns(): Promise<void> {
    const dryRuns = await this.#fetch("trials").then((response) => response.json()).catch(() => undefined);
    if (dryRuns) this.dryRuns.value = new Map(Object.entries(dryRuns));
  }

  #enqueue(work: () => Promise<unknown>): Promise<string | undefined> {
    const done = this.#queue.then(work).then(() => undefined, ({ message }: Error) => {
      this.status.value = { text: message, failed: true };
      return message;
    });
    this.#queue = done;
    return done;
  }

  async #fetch(path: string, init?: RequestInit): Promise<Response> {
    const response = await this.#request(`/library/${path}`, init).catch(() => {
      throw new Error("The server does not answer. Is it still running?");
    });
    if (response.ok) return response;
    throw new Error(await errorMessageOf(response));
  }
}

function isSameSetting(a: LibraryChange, b: LibraryChange | undefined): boolean {
  return a.type === "set" && b?.type === "set" && a.mod === b.mod && a.name === b.name;
}

async function readUpload(file: File): Promise<ArrayBuffer> {
  if (file.size > MAX_ZIP_BYTES) {
    throw new Error(`${file.name} is too large. The limit is ${MAX_ZIP_BYTES / 2 ** 20} MiB.`);
  }
  return await file.arrayBuffer().catch(() => {
    throw new Error(`Cannot read ${file.name}. If it is a folder, zip it first.`);
  });
}

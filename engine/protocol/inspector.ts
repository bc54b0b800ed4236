/** The reports that the server sends to the host's inspector: entities, types, logs, usage and colliders. */
import type { FieldValue } from "./inspector_requests.ts";

/** How many log lines are kept for each mod. */
export const MAX_LOG_LINES_PER_MOD = 200;

/** Lines of a mod's source around a fault. Lines and columns are counted from 1. */
export interface SourceExcerpt {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  /** The number of the first of `lines`. */
  readonly from: number;
  readonly lines: readonly string[];
  /** How many characters of the faulty line, as it is in `lines`, come before the fault. */
  readonly indent: number;
}

/** A mod or map that cannot load as it is on the disk. */
export interface Fault {
  readonly title: string;
  readonly message: string;
  /** Whether an earlier, working version is being played in its place. */
  readonly replaced: boolean;
  readonly excerpt?: SourceExcerpt;
}

/** The state of the inspector's time controls. */
export interface TimeView {
  readonly tick: number;
  readonly end: number;
  readonly held: boolean;
  readonly speed: number;
  /** The target tick of the seek or retry that is in progress. */
  readonly goal: number | null;
  readonly marks: readonly { readonly tick: number; readonly kind: "kill" | "reload" | "edit" | "stop" }[];
}

/** One line of the entity tree: an entity, or the heading of one mod's entities. */
export interface TreeRow {
  readonly key: string;
  readonly entity: number | null;
  readonly label: string;
  readonly detail: string;
  readonly depth: number;
  /** Whether the row is expanded. Null if it has no children. */
  readonly open: boolean | null;
}

/** The rows of the entity tree from `first` on, out of `total`. */
export interface TreeView {
  readonly first: number;
  readonly total: number;
  readonly entities: number;
  readonly rows: readonly TreeRow[];
}

/** A component, resource or event type. `mod` is "" for the game's own. */
export interface TypeView {
  readonly id: string;
  readonly name: string;
  readonly kind: "component" | "resource" | "event";
  readonly mod: string;
  /**
   * Whether the type cannot simply be added to an entity: it is one side of a relationship, or is built into the world.
   */
  readonly special: boolean;
}

/** One field and its value. */
export interface FieldView {
  readonly name: string;
  /** The name of the `field` function that declared it, such as "f64". For a list, `item` is the kind of its items. */
  readonly kind: string;
  readonly item?: string;
  readonly options?: readonly string[];
  readonly value: FieldValue;
  /** If `value` is a truncated string or list, its full length. */
  readonly length?: number;
}

/** A component or resource with its data. A `locked` one is maintained by the world itself. */
interface ValueView extends TypeView {
  readonly locked: boolean;
  /** The ticks on which it was added and last changed. Null is before the view's `recordedFrom`. */
  readonly added: number | null;
  readonly changed: number | null;
  readonly fields: readonly FieldView[];
}

/** Components or resources, with the names of the living entities that their fields mention. */
export interface ValuesView {
  readonly values: readonly ValueView[];
  /** How many were left out because they did not fit in the report. */
  readonly omitted: number;
  readonly labels: Readonly<Record<number, string>>;
  /** The first tick whose changes are known. */
  readonly recordedFrom: number;
}

/** One entity. A despawned one has only its id. */
export interface EntityView extends ValuesView {
  readonly entity: number;
  readonly alive: boolean;
  /** The mod, or `mod/weapon`, that spawned it. */
  readonly credit: string;
  /** The routine that spawned it, as in `system "sway"`. It is empty if no routine did. */
  readonly spawnedBy: string;
  /** The names of its disabling components, such as `Disabled`. */
  readonly disabledBy: readonly string[];
  /** Outermost first. */
  readonly ancestors: readonly number[];
}

/** A system, observer, hook or other routine that declares some use of a type. */
export interface UseView {
  readonly label: string;
  readonly mod: string;
  /** The stage or schedule of a system. */
  readonly stage?: string;
  /** The declarations, one a line, much as they are written in code. */
  readonly terms: string;
}

/** How a routine uses a type. */
export type AccessRole = "writes" | "reads" | "filters" | "reacts";

/** Another component, whose presence on an entity decides whether some routines see the inspected component. */
export interface MarkerView {
  readonly type: TypeView;
  /** Whether the routines skip entities that have the marker, require it, or only test for it. */
  readonly effect: "excludes" | "needed" | "tested";
  readonly routines: readonly string[];
}

/** How a world's routines declare that they use one type, and its relations to other types. */
export interface AccessView {
  readonly type: TypeView;
  readonly fields: readonly FieldView[];
  readonly requires: readonly TypeView[];
  readonly requiredBy: readonly TypeView[];
  readonly uses: Readonly<Record<AccessRole, readonly UseView[]>>;
  readonly markers: readonly MarkerView[];
}

/** One line of a mod's log. */
export interface LogLine {
  readonly serial: number;
  readonly tick: number;
  readonly mod: string;
  readonly level: "debug" | "info" | "warn" | "error";
  readonly text: string;
  readonly excerpt?: SourceExcerpt;
}

/** Resource usage since the previous sample. `calls`, `fuel` and `ms` are averages per tick. */
export interface UsageSample {
  readonly ms: number;
  readonly mods: readonly {
    readonly id: string;
    readonly fuel: number;
    readonly bucket: number;
    readonly ms: number;
    readonly memory: number;
    readonly entities: number;
  }[];
  readonly routines: readonly {
    readonly mod: string;
    readonly label: string;
    readonly calls: number;
    readonly fuel: number;
    readonly ms: number;
  }[];
  readonly limits: Readonly<Record<"fuel" | "bucket" | "ms" | "memory" | "entities", number>>;
}

/** One convex piece of a collider, in the map's space: the points as x, y, x, y…, grown all round by `radius`. */
export type OutlinePart = readonly [radius: number, ...points: number[]];

/** One entity's collider. */
export interface Outline {
  readonly entity: number;
  readonly kind: "solid" | "sensor" | "hazard" | "fish" | "disabled";
  readonly parts: readonly OutlinePart[];
}

/** The colliders at one tick, and where the selected entity is. */
export interface OutlinesView {
  readonly tick: number;
  readonly outlines: readonly Outline[];
  readonly omitted: number;
  readonly selected: { readonly entity: number; readonly x: number; readonly y: number } | null;
}

/** What an inspector shows. Between rounds, the parts that need a world are null. */
export interface InspectorState {
  readonly time: TimeView | null;
  readonly tree: TreeView | null;
  readonly selected: EntityView | null;
  readonly resources: ValuesView | null;
  readonly types: readonly TypeView[] | null;
  readonly access: AccessView | null;
  readonly outlines: OutlinesView | null;
}

/** The parts of the state that have changed, and what has happened, since the last report. */
export interface InspectorReport extends Partial<InspectorState> {
  /** New log lines. If `afresh` is true, they replace all earlier lines. */
  readonly log?: { readonly afresh: boolean; readonly lines: readonly LogLine[] };
  readonly usage?: UsageSample;
  /** The row of the tree to bring into view. */
  readonly reveal?: number;
  /** Why the last request was refused. */
  readonly refusal?: string;
}

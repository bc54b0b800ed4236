/**
 * The internal state of one world. `Core` owns the entities, storage, executor, schedules and other parts, and runs a
 * tick.
 */
import { STAGES } from "../api/definitions.ts";
import type { Json, ServiceRequest } from "../api/ports.ts";
import { createClock, type Time } from "../api/time.ts";
import { Random } from "../../math/random.ts";
import type { Entity } from "../entity.ts";
import { describe, EcsError } from "../error.ts";
import { Disabled, OBSERVER, ONE_SHOT, RESOURCE_HOLDER } from "../schema/builtin.ts";
import type { FieldCell } from "../schema/field.ts";
import { CUSTOM_PHASE } from "../schema/event.ts";
import { ChildOf } from "../schema/relationship.ts";
import { Value } from "../schema/schema.ts";
import { Author, type RunScope, type Supervisor } from "./author.ts";
import { CoreBackend } from "./backend.ts";
import { ChangeHistory } from "./change_history.ts";
import { Coroutines } from "./coroutines.ts";
import { Entities } from "./entities.ts";
import { EventLog } from "./event_log.ts";
import { Executor } from "./executor.ts";
import { ErrorReporter } from "./error_reporter.ts";
import type { RoutineInstance } from "./routine_instance.ts";
import { Lifecycle } from "./lifecycle.ts";
import { Observers } from "./observers.ts";
import { type TypeInfo, TypeRegistry } from "./type_registry.ts";
import { Relations } from "./relations.ts";
import { RoutineEntities } from "./routine_entities.ts";
import { Schedules } from "./schedules.ts";
import { TableStorage } from "./storage.ts";

const FIRST = STAGES.indexOf("first");
const UPDATE = STAGES.indexOf("update");

/** A function that the program provides to every routine, such as a physics query. Its input is untrusted. */
type Service = (input: unknown, charge: (fuel: number) => void) => Json;

/** Is called before and after every run of every routine. */
export interface RoutineProfiler {
  enter(instance: RoutineInstance): void;
  leave(instance: RoutineInstance): void;
}

/** The parts of a world reach one another through this object. */
export class Core {
  /** The author of everything that does not belong to a mod. */
  readonly program: Author = new Author("");
  readonly authors: Author[] = [this.program];
  /** The author and credit of the current routine or command. */
  scope: RunScope = this.program.scope;
  /** The innermost routine that is running. */
  current: RoutineInstance | undefined;
  /** The counter that change detection compares. It increases before and after each run of a routine. */
  changeTick = 2;
  /** How far the `"startup"` stage has got. */
  startup: "pending" | "running" | "done" = "pending";
  /** The ids that running routines have allocated, to release if a run is abandoned. */
  readonly allocations: Entity[] = [];
  profiler: RoutineProfiler | undefined;
  /** Is called before a component is inserted into an existing entity or, with no `cells`, removed from it. */
  onChange: ((entity: Entity, info: TypeInfo, cells?: readonly FieldCell[]) => void) | undefined;
  /** Is called before an event is triggered or sent, so that the game can warn of one that will have no effect. */
  onEvent: ((op: "trigger" | "send", event: Value, target: Entity | null) => void) | undefined;
  /**
   * Lets snapshots include state that is kept outside the world. Each hook copies its state, and returns a function
   * that restores it.
   */
  readonly snapshotHooks: (() => () => void)[] = [];
  /** Increases when an author's code is replaced, which makes earlier snapshots invalid. */
  epoch = 0;
  instances: Set<RoutineInstance> = new Set();
  readonly logs: EventLog[] = [];
  readonly #services = new Map<string, Service>();
  readonly clock: ReturnType<typeof createClock> = createClock();
  readonly time: Time = this.clock.time;
  readonly entities: Entities = new Entities(this.program.scope);
  readonly changeHistory: ChangeHistory = new ChangeHistory(this);
  readonly types: TypeRegistry = new TypeRegistry(this);
  readonly storage: TableStorage = new TableStorage(this);
  readonly executor: Executor = new Executor(this);
  readonly lifecycle: Lifecycle = new Lifecycle(this);
  readonly relations: Relations = new Relations(this);
  readonly observers: Observers = new Observers(this);
  readonly routineEntities: RoutineEntities = new RoutineEntities(this);
  readonly schedules: Schedules = new Schedules(this);
  readonly coroutines: Coroutines;
  readonly errors: ErrorReporter;
  readonly backend: CoreBackend;
  /** The entity whose components are the resources. */
  readonly resourceHolder: Entity;
  /** Retired authors whose entities and routines have not been removed yet. */
  readonly retiring: Author[] = [];

  constructor(readonly seed: number, onWarning: (message: string) => void) {
    this.errors = new ErrorReporter(onWarning);
    this.backend = new CoreBackend(this, this.time, new Random(seed));
    this.coroutines = new Coroutines(this);
    for (const schema of [ChildOf.schema, Disabled.schema, OBSERVER, ONE_SHOT]) this.types.of(schema);
    this.resourceHolder = this.allocate();
    this.lifecycle.spawn(this.resourceHolder, [new Value(RESOURCE_HOLDER, [])]);
  }

  allocate(): Entity {
    const entity = this.entities.allocate(this.scope);
    if (this.current) this.allocations.push(entity);
    return entity;
  }

  allocateMany(count: number): Entity[] {
    const entities = this.entities.allocateMany(this.scope, count);
    if (this.current) { for (const entity of entities) this.allocations.push(entity); }
    return entities;
  }

  /** Charges fuel to the author of the current routine or command. */
  charge(fuel: number): void {
    this.scope.author.supervisor?.charge(fuel);
  }

  /** Charges the mod that spawned the entity, if one did, for work that the entity caused. */
  chargeFor(entity: Entity, fuel: number): void {
    this.entities.scopeOf(entity)?.author.supervisor?.charge(fuel);
  }

  /** Tells the running routine's supervisor whose things it is working on. See `Supervisor.noteHandled`. */
  noteHandled(owner: Author, count: number, total: number = owner.entities): void {
    this.scope.author.supervisor?.noteHandled(owner, count, total);
  }

  /** Increases with each system run, command and restore, so that a cache can tell that the world may have changed. */
  get revision(): number {
    return this.executor.serial;
  }

  /** Adds members, built on the world's services, to the context of every routine that is added from now on. */
  extend(extras: (request: ServiceRequest) => object): void {
    this.backend.extras = extras((service, input) => this.request(service, input));
  }

  /** Provides a service. Mods can call it too, and pay what it charges. */
  provide(name: string, service: Service): void {
    this.#services.set(name, service);
  }

  logOf(info: TypeInfo, phase: number): EventLog {
    this.types.markHasListeners(info);
    if (!info.logs[phase]) this.logs.push(info.logs[phase] = new EventLog());
    return info.logs[phase];
  }

  /** Buffers an event for its readers. */
  send({ schema, cells }: Value): void {
    this.logOf(this.types.of(schema), CUSTOM_PHASE).push(this.time.tick, cells, this.executor.cause);
  }

  request(name: string, input: unknown): Json {
    const service = this.#services.get(name);
    if (!service) throw new EcsError("missing", `Cannot call service ${describe(name)}: the world does not provide it`);
    return service(input, (fuel) => this.charge(fuel));
  }

  /** Adds an author whose work is metered and limited. */
  addAuthor(name: string, supervisor: Supervisor): Author {
    const author = new Author(name, supervisor);
    this.authors.push(author);
    return author;
  }

  /**
   * Stops an author's code immediately. Its entities and systems are removed when the current operation has finished.
   */
  retire(author: Author, onRetired?: () => void): void {
    if (author.retired) return;
    author.retired = true;
    this.retiring.push(author);
    onRetired?.();
    if (!this.executor.busy) this.executor.perform(() => {});
  }

  /** Ends all of an author's routines for a reload, and keeps its other entities for the new code. */
  clearRoutinesOf(author: Author): void {
    this.epoch++;
    for (const info of this.types.all) {
      if (info.author !== author) continue;
      info.isAbandoned = true;
      this.types.attach(info, { hooks: [], clone: undefined });
    }
    for (const entity of this.entities.of(author)) {
      if (this.routineEntities.get(entity)) this.routineEntities.end(entity);
    }
    this.#dropRoutines(author);
    this.executor.perform(() => {});
  }

  #dropRoutines(author: Author): void {
    this.schedules.removeAllOf(author);
    author.errorHandler = undefined;
    for (const instance of this.instances) if (instance.scope.author === author) instance.dispose();
  }

  /**
   * Drops the routines of one retired author and queues the despawning of its entities. It returns false if none is
   * waiting.
   */
  cleanUpRetired(): boolean {
    const author = this.retiring.shift();
    if (!author) return false;
    this.#dropRoutines(author);
    this.scope = author.scope;
    this.executor.followUp(this.entities.of(author).map((entity) => ({ op: "despawn", entity, quiet: true })));
    this.executor.followUp([() => this.removeDisabling((info) => info.author === author)]);
    return true;
  }

  /**
   * Queues the removal of some disabling components from every entity. It is for types whose code is gone, which would
   * otherwise hide their entities for good.
   */
  removeDisabling(isChosen: (info: TypeInfo) => boolean): void {
    for (const table of this.storage.tables) {
      const types = table.count > 0 ? table.disablingTypes.filter(isChosen).map(({ schema }) => schema) : [];
      if (types.length === 0) continue;
      const entities = [...table.entities.subarray(0, table.count)] as Entity[];
      this.executor.followUp(entities.map((entity) => () => {
        const current = this.entities.tableOf(entity);
        if (current) this.lifecycle.remove(entity, current, types);
      }));
    }
  }

  startUp(): void {
    this.checkIdle("start the world");
    if (this.startup !== "pending") return;
    this.startup = "running";
    try {
      this.schedules.run("startup");
    } finally {
      this.startup = "done";
    }
  }

  step(): void {
    const { schedules, time } = this;
    this.startUp();
    try {
      for (let stage = FIRST; stage < STAGES.length; stage++) {
        if (stage === UPDATE) this.coroutines.wake();
        schedules.runStage(stage);
      }
    } finally {
      for (const log of this.logs) log.trim(time.tick);
      this.clock.set(time.tick + 1);
      this.changeHistory.beginTick();
    }
  }

  /** Throws if a system or command is running, for actions that are allowed only between ticks. */
  checkIdle(action: string): void {
    if (this.executor.busy) throw new EcsError("access", `Cannot ${action} from inside one of its systems or commands`);
  }
}
